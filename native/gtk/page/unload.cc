// The steps by which TypeScript lets a page leave. Destroying a view runs no `beforeunload`, and ends the page's
// process while its other handlers are still at work.

#include "gtk/page/unload.h"

#include "gtk/commands.h"
#include "gtk/page/navigation.h"
#include "gtk/page/process.h"

namespace mullion {
namespace {

constexpr char kRequestKey[] = "mullion-request";

Id lastRequest = 0;

struct Unloading {
  // The latest, for which the page may still be waiting.
  Owned<WebKitScriptDialog, webkit_script_dialog_unref> dialog;
  bool isClosed = false;
};

bool isObjection(WebKitScriptDialog* dialog) {
  return webkit_script_dialog_get_dialog_type(dialog) == WEBKIT_SCRIPT_DIALOG_BEFORE_UNLOAD_CONFIRM;
}

void dismissDialog(Window& window, bool mayLeave) {
  auto dialog = std::move(window.state<Unloading>().dialog);
  if (!dialog) return;
  if (isObjection(dialog.get())) webkit_script_dialog_confirm_set_confirmed(dialog.get(), mayLeave);
  webkit_script_dialog_close(dialog.get());
}

gboolean onDialog(WebKitWebView*, WebKitScriptDialog* dialog, Window* window) {
  Unloading& unloading = window->state<Unloading>();
  if (unloading.isClosed) {
    // The engine closes a dialog that nobody keeps, and crashes if that is done within this signal.
    if (isObjection(dialog)) webkit_script_dialog_confirm_set_confirmed(dialog, TRUE);
    return TRUE;
  }
  unloading.dialog.reset(webkit_script_dialog_ref(dialog));
  if (isObjection(dialog)) emit(window->id, "unloadObjected");
  return isObjection(dialog);
}

void onRequest(WebKitWebView* view, WebKitWebResource* resource, WebKitURIRequest*, Window* window) {
  // The next page, which will not be shown.
  if (resource == webkit_web_view_get_main_resource(view)) return;
  emit(window->id, "unloadRequestStarted", List{++lastRequest, webkit_web_resource_get_uri(resource)});
  g_object_set_data(G_OBJECT(resource), kRequestKey, toUserData(lastRequest));
  // Also follows a failure.
  window->on(resource, "finished", [](WebKitWebResource* ended, Window* self) {
    emit(self->id, "unloadRequestEnded", fromUserData(g_object_get_data(G_OBJECT(ended), kRequestKey)));
  });
}

const WindowSetup setup([](Window& window, const Value&) { window.on(window.view, "script-dialog", onDialog); });

void answer(const Value& args) { dismissDialog(windowOf(args[0]), args[1].flag()); }

void runBeforeUnload(const Value& args) { webkit_web_view_try_close(openOrUnloading(args[0]).view); }

// Until that load ends, the engine refuses the requests of the current document.
void stopNavigation(const Value& args) {
  Window& window = openOrUnloading(args[0]);
  if (topAwaitsResponse(window) && !isProcessDown(window)) webkit_web_view_stop_loading(window.view);
}

// From here on nobody sees or hears the page, so its dialogs answer themselves.
void begin(const Value& args) {
  Window& window = windowOf(args[0]);
  window.state<Unloading>().isClosed = true;
  dismissDialog(window, true);
  gtk_widget_hide(GTK_WIDGET(window.frame));
  webkit_web_view_set_is_muted(window.view, TRUE);
  window.on(window.view, "resource-load-started", onRequest);
}

// Answers with whether the function's promise resolved with `true`.
void runScript(const Value& args) {
  Window& window = openOrUnloading(args[1]);
  if (isProcessDown(window)) return resolve(args[0].id(), false);
  auto done = [](GObject* view, GAsyncResult* result, void* request) {
    Ref<JSCValue> value(webkit_web_view_call_async_javascript_function_finish(WEBKIT_WEB_VIEW(view), result, nullptr));
    resolve(fromUserData(request), value && jsc_value_to_boolean(value.get()));
  };
  webkit_web_view_call_async_javascript_function(window.view, args[2].cString(), -1, nullptr, kPrivateWorld, nullptr,
                                                 nullptr, done, toUserData(args[0].id()));
}

void replaceDocument(const Value& args) {
  Window& window = openOrUnloading(args[0]);
  WebKitWebView* view = window.view;
  // TypeScript no longer decides on this window's loads.
  g_signal_handlers_block_matched(view, GSignalMatchType(G_SIGNAL_MATCH_ID | G_SIGNAL_MATCH_DATA),
                                  g_signal_lookup("decide-policy", WEBKIT_TYPE_WEB_VIEW), 0, nullptr, nullptr, &window);
  webkit_web_view_load_uri(view, "about:blank");
}

const Commands commands{{"unloadAnswer", answer},       {"unloadRunBeforeUnload", runBeforeUnload},
                        {"unloadBegin", begin},         {"unloadStopNavigation", stopNavigation},
                        {"unloadRunScript", runScript}, {"unloadReplaceDocument", replaceDocument}};

}  // namespace

bool isUnloading(Window& window) { return window.state<Unloading>().isClosed; }

Window& openOrUnloading(const Value& id) {
  Window* window = findWindow(id.id());
  return window ? *window : windowOf(id);
}

}  // namespace mullion
