// Starts loads and reports how they go. WebKit's load signals do not say which request they belong to, and a
// jump to a fragment emits none, so a load counts as over when the view has stopped loading.

#include "common/messages.h"
#include "gtk/commands.h"
#include "gtk/page/navigation.h"

namespace mullion {
namespace {

// A page that sends itself elsewhere while it loads is reported as finished before the next load starts. It has had
// no load event, but then neither has a page that stopped itself, so the wait has an end.
constexpr int kMostLooks = 40;
constexpr int kMillisecondsBetweenLooks = 25;

constexpr int kMostRetries = 5;

// The engine announces the title only later.
constexpr char kLook[] = "({ title: document.title, hadLoadEvent: performance.timing.loadEventStart > 0 })";

struct Loading {
  // TypeScript's number for its latest request.
  Id request = 0;
  // Running a script without one would start a new web process, or give the blank first document a channel.
  bool hasDocument = false;
  bool crashed = false;
  bool failed = false;
  int looks = 0;
  // How often Node's latest request may still be repeated.
  int retries = 0;
  // The certificate for which the load is about to fail.
  Value refused;
  // Where the latest request leads, if it is a step in the history.
  Ref<WebKitBackForwardListItem> destination;
};

gboolean lookAtPage(void* id);

void reportIdle(Window& window) {
  emit(window.id, "loadIdle",
       Record{{"load", window.state<Loading>().request}, {"url", webkit_web_view_get_uri(window.view)}});
}

void onLooked(GObject* view, GAsyncResult* result, void* id) {
  Ref<JSCValue> page(webkit_web_view_evaluate_javascript_finish(WEBKIT_WEB_VIEW(view), result, nullptr));
  Window* window = findWindow(fromUserData(id));
  if (!window || webkit_web_view_is_loading(window->view)) return;
  if (page && jsc_value_is_object(page.get())) {
    auto field = [&](const char* name) { return Ref<JSCValue>(jsc_value_object_get_property(page.get(), name)); };
    Loading& loading = window->state<Loading>();
    if (!jsc_value_to_boolean(field("hadLoadEvent").get()) && !loading.failed && ++loading.looks < kMostLooks) {
      g_timeout_add(kMillisecondsBetweenLooks, lookAtPage, id);
      return;
    }
    emit(window->id, "pageTitle", OwnedText(jsc_value_to_string(field("title").get())).get());
  }
  reportIdle(*window);
}

gboolean lookAtPage(void* id) {
  Window* window = findWindow(fromUserData(id));
  if (!window || window->state<Loading>().crashed || webkit_web_view_is_loading(window->view)) return G_SOURCE_REMOVE;
  if (window->state<Loading>().hasDocument) {
    webkit_web_view_evaluate_javascript(window->view, kLook, -1, kPrivateWorld, nullptr, nullptr, onLooked, id);
  } else {
    reportIdle(*window);
  }
  return G_SOURCE_REMOVE;
}

void lookLater(Window& window) {
  window.state<Loading>().looks = 0;
  g_idle_add_full(G_PRIORITY_DEFAULT, lookAtPage, toUserData(window.id), nullptr);
}

void onLoadingChanged(WebKitWebView* view, GParamSpec*, Window* window) {
  // The property changes before load-failed is emitted, so look once both have happened.
  if (!webkit_web_view_is_loading(view)) lookLater(*window);
}

void onLoadChanged(WebKitWebView* view, WebKitLoadEvent stage, Window* window) {
  if (stage == WEBKIT_LOAD_STARTED) {
    window->state<Loading>().failed = false;
    emit(window->id, "loadStarted");
  } else if (stage == WEBKIT_LOAD_COMMITTED) {
    window->state<Loading>().hasDocument = true;
    window->state<Loading>().retries = 0;
    WebKitWebResource* resource = webkit_web_view_get_main_resource(view);
    WebKitURIResponse* response = resource ? webkit_web_resource_get_response(resource) : nullptr;
    emit(window->id, "loadCommitted",
         Record{{"viewUrl", webkit_web_view_get_uri(view)},
                {"resourceUrl", resource ? webkit_web_resource_get_uri(resource) : "about:blank"},
                {"status", response ? webkit_uri_response_get_status_code(response) : 0}});
  } else if (stage == WEBKIT_LOAD_FINISHED) {
    emit(window->id, "loadFinished");
  }
}

gboolean onCertificateRefused(WebKitWebView*, const char*, GTlsCertificate* certificate, GTlsCertificateFlags faults,
                              Window* window) {
  char* pem = nullptr;
  g_object_get(certificate, "certificate-pem", &pem, nullptr);
  window->state<Loading>().refused = Record{{"pem", OwnedText(pem).get()}, {"faults", static_cast<int>(faults)}};
  return FALSE;
}

gboolean onLoadFailed(WebKitWebView* view, WebKitLoadEvent, const char* url, GError* error, Window* window) {
  // The engine connects ahead of a load that Node starts. If that connection has just refused the certificate, the
  // load inherits no more than its cancellation.
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) && window->state<Loading>().retries-- > 0) {
    webkit_web_view_load_uri(view, url);
    return TRUE;
  }
  window->state<Loading>().retries = 0;
  // A good response is dropped in this way for a download, and also if another load comes while it is being admitted.
  bool isDropped =
      g_error_matches(error, WEBKIT_POLICY_ERROR, WEBKIT_POLICY_ERROR_FRAME_LOAD_INTERRUPTED_BY_POLICY_CHANGE) &&
      topResponseStatus(*window) == SOUP_STATUS_OK;
  bool isDownload = isDropped && isTopResponseFile(*window);
  bool cancelled = g_error_matches(error, WEBKIT_NETWORK_ERROR, WEBKIT_NETWORK_ERROR_CANCELLED) ||
                   g_strcmp0(url, navigation::kNowhere) == 0 || (isDropped && !isDownload);
  window->state<Loading>().failed = !cancelled;
  emit(window->id, "loadFailed",
       Record{{"url", url},
              {"reason", error->message},
              {"cancelled", cancelled},
              {"isDownload", isDownload},
              {"certificate", std::exchange(window->state<Loading>().refused, {})}});
  // Keeps the engine's error page, which would pass for the failed URL, from replacing the document.
  return TRUE;
}

void onTerminated(WebKitWebView*, WebKitWebProcessTerminationReason reason, Window* window) {
  window->state<Loading>().crashed = true;
  window->state<Loading>().hasDocument = false;
  emit(window->id, "crashed", reason == WEBKIT_WEB_PROCESS_EXCEEDED_MEMORY_LIMIT ? "out-of-memory" : "crashed");
}

// The page's process drops a step to an entry that is gone, without a word (ShouldGoToHistoryItem::ItemUnknown).
void onHistoryChanged(WebKitBackForwardList*, WebKitBackForwardListItem*, GList* removed, Window* window) {
  Loading& loading = window->state<Loading>();
  if (!loading.destination || !g_list_find(removed, loading.destination.get())) return;
  loading.destination.reset();
  emit(window->id, "loadStepLost", loading.request);
}

const WindowSetup setup([](Window& window, const Value&) {
  window.on(window.view, "notify::is-loading", onLoadingChanged);
  window.on(window.view, "load-changed", onLoadChanged);
  window.on(window.view, "load-failed-with-tls-errors", onCertificateRefused);
  window.on(window.view, "load-failed", onLoadFailed);
  window.on(window.view, "web-process-terminated", onTerminated);
  window.on(webkit_web_view_get_back_forward_list(window.view), "changed", onHistoryChanged);
  window.on(window.view, "notify::title", [](WebKitWebView* view, GParamSpec*, Window* self) {
    emit(self->id, "pageTitle", webkit_web_view_get_title(view));
  });
  window.on(window.view, "notify::uri", [](WebKitWebView* view, GParamSpec*, Window* self) {
    if (!webkit_web_view_is_loading(view)) emit(self->id, "pageUrl", webkit_web_view_get_uri(view));
  });
});

WebKitWebView* beginRequest(const Value& args) {
  Window& window = windowOf(args[0]);
  window.state<Loading>().request = args[1].id();
  window.state<Loading>().crashed = false;
  window.state<Loading>().retries = 0;
  window.state<Loading>().destination.reset();
  return window.view;
}

Value load(const Value& args) {
  WebKitWebView* view = beginRequest(args);
  webkit_web_view_load_uri(view, args[2].cString());
  if (g_str_has_prefix(args[2].cString(), "https:")) windowOf(args[0]).state<Loading>().retries = kMostRetries;
  return webkit_web_view_get_uri(view);
}

WebKitBackForwardListItem* historyItem(WebKitWebView* view, const Value& step) {
  return webkit_back_forward_list_get_nth_item(webkit_web_view_get_back_forward_list(view), step.integer());
}

void go(const Value& args) {
  WebKitWebView* view = beginRequest(args);
  WebKitBackForwardListItem* item = historyItem(view, args[2]);
  if (item) {
    windowOf(args[0]).state<Loading>().destination = retain(item);
    webkit_web_view_go_to_back_forward_list_item(view, item);
  } else {
    emit(args[0].id(), "loadStepLost", args[1].id());
  }
  if (!webkit_web_view_is_loading(view)) lookLater(windowOf(args[0]));
}

Value historyUrl(const Value& args) {
  WebKitBackForwardListItem* item = historyItem(windowOf(args[0]).view, args[1]);
  return item ? webkit_back_forward_list_item_get_uri(item) : "";
}

void reload(const Value& args) {
  WebKitWebView* view = beginRequest(args);
  (args[2].flag() ? webkit_web_view_reload_bypass_cache : webkit_web_view_reload)(view);
}

Value url(const Value& args) { return webkit_web_view_get_uri(windowOf(args[0]).view); }

const Commands commands{
    {"pageLoad", load}, {"pageReload", reload}, {"pageGo", go}, {"pageHistoryUrl", historyUrl}, {"pageUrl", url}};

}  // namespace
}  // namespace mullion
