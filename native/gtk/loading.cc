// Starts loads and reports how they go. WebKit's load signals do not say which request they belong to, and a
// jump to a fragment emits none, so a load counts as over when the view has stopped loading.

#include "gtk/commands.h"
#include "gtk/window.h"

namespace mullion {
namespace {

struct Loading {
  // TypeScript's number for its latest request.
  Id request = 0;
  // Running a script now would start a new web process.
  bool crashed = false;
};

void onRoundTrip(GObject* view, GAsyncResult* result, void* id) {
  Ref<JSCValue> title(webkit_web_view_evaluate_javascript_finish(WEBKIT_WEB_VIEW(view), result, nullptr));
  Window* window = findWindow(fromUserData(id));
  if (!window || webkit_web_view_is_loading(window->view)) return;
  if (title && jsc_value_is_string(title.get())) {
    emit(window->id, "pageTitle", OwnedText(jsc_value_to_string(title.get())).get());
  }
  emit(window->id, "loadIdle",
       Record{{"load", window->state<Loading>().request}, {"url", webkit_web_view_get_uri(window->view)}});
}

// The round trip fetches the title, which the engine announces only later. It also outlasts the gap between
// the cancelled load of a page that replaces itself and the start of the next.
gboolean afterLoadingStopped(void* id) {
  Window* window = findWindow(fromUserData(id));
  if (window && !window->state<Loading>().crashed) {
    webkit_web_view_evaluate_javascript(window->view, "document.title", -1, nullptr, nullptr, nullptr, onRoundTrip, id);
  }
  return G_SOURCE_REMOVE;
}

void onLoadingChanged(WebKitWebView* view, GParamSpec*, Window* window) {
  // The property changes before load-failed is emitted, so look once both have happened.
  if (!webkit_web_view_is_loading(view)) {
    g_idle_add_full(G_PRIORITY_DEFAULT, afterLoadingStopped, toUserData(window->id), nullptr);
  }
}

void onLoadChanged(WebKitWebView* view, WebKitLoadEvent stage, Window* window) {
  if (stage == WEBKIT_LOAD_COMMITTED) {
    WebKitWebResource* resource = webkit_web_view_get_main_resource(view);
    WebKitURIResponse* response = resource ? webkit_web_resource_get_response(resource) : nullptr;
    emit(window->id, "loadCommitted",
         Record{{"url", webkit_web_view_get_uri(view)},
                {"status", response ? webkit_uri_response_get_status_code(response) : 0}});
  } else if (stage == WEBKIT_LOAD_FINISHED) {
    emit(window->id, "loadFinished");
  }
}

gboolean onLoadFailed(WebKitWebView*, WebKitLoadEvent, const char* url, GError* error, Window* window) {
  bool cancelled = g_error_matches(error, WEBKIT_NETWORK_ERROR, WEBKIT_NETWORK_ERROR_CANCELLED);
  emit(window->id, "loadFailed", Record{{"url", url}, {"reason", error->message}, {"cancelled", cancelled}});
  // Keeps the engine's error page, which would pass for the failed URL, from replacing the document.
  return TRUE;
}

void onTerminated(WebKitWebView*, WebKitWebProcessTerminationReason reason, Window* window) {
  window->state<Loading>().crashed = true;
  emit(window->id, "crashed", reason == WEBKIT_WEB_PROCESS_EXCEEDED_MEMORY_LIMIT ? "out-of-memory" : "crashed");
}

const WindowSetup setup([](Window& window, const Value&) {
  window.on(window.view, "notify::is-loading", onLoadingChanged);
  window.on(window.view, "load-changed", onLoadChanged);
  window.on(window.view, "load-failed", onLoadFailed);
  window.on(window.view, "web-process-terminated", onTerminated);
  window.on(window.view, "notify::title", [](WebKitWebView* view, GParamSpec*, Window* self) {
    emit(self->id, "pageTitle", webkit_web_view_get_title(view));
  });
  window.on(window.view, "notify::uri", [](WebKitWebView* view, GParamSpec*, Window* self) {
    if (!webkit_web_view_is_loading(view)) emit(self->id, "pageUrl", webkit_web_view_get_uri(view));
  });
});

WebKitWebView* beginRequest(const Value& args) {
  Window& window = windowOf(args[0]);
  window.state<Loading>() = {args[1].id(), false};
  return window.view;
}

void load(const Value& args) { webkit_web_view_load_uri(beginRequest(args), args[2].cString()); }

void reload(const Value& args) {
  WebKitWebView* view = beginRequest(args);
  (args[2].flag() ? webkit_web_view_reload_bypass_cache : webkit_web_view_reload)(view);
}

Value url(const Value& args) { return webkit_web_view_get_uri(windowOf(args[0]).view); }

const Commands commands{{"pageLoad", load}, {"pageReload", reload}, {"pageUrl", url}};

}  // namespace
}  // namespace mullion
