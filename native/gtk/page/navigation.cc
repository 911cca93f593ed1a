// Lets TypeScript decide where a page may go, and what becomes of the windows that it opens.

#include "gtk/page/navigation.h"

#include <map>

#include "common/messages.h"
#include "gtk/commands.h"
#include "gtk/page/popups.h"
#include "gtk/page/process.h"
#include "gtk/page/unload.h"
#include "gtk/page/user_message.h"

namespace mullion {
namespace {

struct Navigations {
  // The engine takes a decision that is dropped for a yes.
  ~Navigations() {
    for (auto& [number, decision] : undecided) webkit_policy_decision_ignore(decision.get());
  }

  std::map<Id, Ref<WebKitPolicyDecision>> undecided;
  Id lastNumber = 0;
  bool topAwaitsResponse = false;
  unsigned topStatus = 0;
  bool isTopFile = false;
};

uint32_t inputs = 0;

const char* urlOf(WebKitNavigationAction* action) {
  return webkit_uri_request_get_uri(webkit_navigation_action_get_request(action));
}

WebKitNavigationAction* actionOf(WebKitPolicyDecision* decision) {
  return webkit_navigation_policy_decision_get_navigation_action(WEBKIT_NAVIGATION_POLICY_DECISION(decision));
}

const char* causeOf(WebKitNavigationAction* action) {
  switch (webkit_navigation_action_get_navigation_type(action)) {
    case WEBKIT_NAVIGATION_TYPE_LINK_CLICKED:
      return "link";
    case WEBKIT_NAVIGATION_TYPE_FORM_SUBMITTED:
      return "form";
    case WEBKIT_NAVIGATION_TYPE_OTHER:
      return "other";
    default:
      return "history";
  }
}

Record describe(Window& window, WebKitNavigationAction* action) {
  bool isRedirect = webkit_navigation_action_is_redirect(action);
  return Record{{"url", urlOf(action)},
                {"cause", causeOf(action)},
                {"redirectsTop", isRedirect && window.state<Navigations>().topAwaitsResponse},
                {"byUser", webkit_navigation_action_is_user_gesture(action) != FALSE}};
}

// The engine downloads attachments by itself, but drops a file that it cannot show.
gboolean onResponse(Window& window, WebKitResponsePolicyDecision* decision) {
  if (!webkit_response_policy_decision_is_main_frame_main_resource(decision)) return FALSE;
  // The page has to stay until it has saved its work.
  if (isUnloading(window)) {
    webkit_policy_decision_ignore(WEBKIT_POLICY_DECISION(decision));
    return TRUE;
  }
  WebKitURIResponse* response = webkit_response_policy_decision_get_response(decision);
  guint status = webkit_uri_response_get_status_code(response);
  if (SoupMessageHeaders* headers = webkit_uri_response_get_http_headers(response)) {
    noteTopResponseHeaders(window, headers);
  }
  window.state<Navigations>().topStatus = status;
  if (status == SOUP_STATUS_NO_CONTENT || status >= SOUP_STATUS_BAD_REQUEST) return FALSE;
  if (webkit_response_policy_decision_is_mime_type_supported(decision)) return FALSE;
  window.state<Navigations>().isTopFile = true;
  webkit_policy_decision_download(WEBKIT_POLICY_DECISION(decision));
  return TRUE;
}

gboolean onDecidePolicy(WebKitWebView*, WebKitPolicyDecision* decision, WebKitPolicyDecisionType type, Window* window) {
  // The first that is heard of a new process.
  noteProcessUp(*window);
  if (type == WEBKIT_POLICY_DECISION_TYPE_RESPONSE) {
    return onResponse(*window, WEBKIT_RESPONSE_POLICY_DECISION(decision));
  }
  // It goes on to `create`, as window.open() does.
  if (type == WEBKIT_POLICY_DECISION_TYPE_NEW_WINDOW_ACTION) return FALSE;
  Navigations& navigations = window->state<Navigations>();
  navigations.undecided.emplace(++navigations.lastNumber, retain(decision));
  emit(window->id, "navigationRequested", List{navigations.lastNumber, describe(*window, actionOf(decision))});
  return TRUE;
}

GtkWidget* onCreate(WebKitWebView*, WebKitNavigationAction* action, Window* window) {
  Window* popup = createPopup(*window);
  Record request = describe(*window, action);
  request.emplace_back("popup", popup ? Value(popup->id) : Value());
  request.emplace_back("method", webkit_uri_request_get_http_method(webkit_navigation_action_get_request(action)));
  emit(window->id, "windowRequested", std::move(request));
  return popup ? GTK_WIDGET(popup->view) : nullptr;
}

void onLoadChanged(WebKitWebView*, WebKitLoadEvent stage, Window* window) {
  if (stage == WEBKIT_LOAD_STARTED) {
    window->state<Navigations>().topStatus = 0;
    window->state<Navigations>().isTopFile = false;
  }
  window->state<Navigations>().topAwaitsResponse = stage == WEBKIT_LOAD_STARTED || stage == WEBKIT_LOAD_REDIRECTED;
}

gboolean onMessage(WebKitWebView*, WebKitUserMessage* message, Window* window) {
  if (GVariant* stopped = parametersIf(message, navigation::kStopped, "s")) {
    emit(window->id, "navigationStopped", g_variant_get_string(stopped, nullptr));
  } else if (GVariant* intended = parametersIf(message, navigation::kIntent, "s")) {
    emit(window->id, "navigationIntended", g_variant_get_string(intended, nullptr));
  } else {
    return FALSE;
  }
  return TRUE;
}

gboolean countInput(GtkWidget*, GdkEvent*, Window*) {
  ++inputs;
  return FALSE;
}

const WindowSetup setup([](Window& window, const Value& options) {
  // TypeScript decides instead, as the app's own pages may open windows without a click.
  webkit_settings_set_javascript_can_open_windows_automatically(webkit_web_view_get_settings(window.view), TRUE);
  window.on(window.view, "decide-policy", onDecidePolicy);
  window.on(window.view, "create", onCreate);
  window.on(window.view, "load-changed", onLoadChanged);
  window.on(window.view, "user-message-received", onMessage);
  window.on(window.view, "button-press-event", countInput);
  window.on(window.view, "key-press-event", countInput);

  WebKitUserContentManager* scripts = webkit_web_view_get_user_content_manager(window.view);
  Owned<WebKitUserScript, webkit_user_script_unref> script(
      webkit_user_script_new_for_world(options["intentScript"].cString(), WEBKIT_USER_CONTENT_INJECT_TOP_FRAME,
                                       WEBKIT_USER_SCRIPT_INJECT_AT_DOCUMENT_START, kPrivateWorld, nullptr, nullptr));
  webkit_user_content_manager_add_script(scripts, script.get());
});

void decide(const Value& args) {
  Window& window = windowOf(args[0]);
  auto entry = window.state<Navigations>().undecided.extract(args[1].id());
  if (!entry) return;
  WebKitPolicyDecision* decision = entry.mapped().get();
  const std::string& answer = args[2].text();
  if (answer == "refuse") return webkit_policy_decision_ignore(decision);
  tellPage(window, navigation::kExpect, g_variant_new("(sb)", urlOf(actionOf(decision)), answer == "subframes-only"));
  // That of the top frame holds for all frames.
  Ref<WebKitWebsitePolicies> policies(webkit_website_policies_new_with_policies(
      "autoplay", args[3].flag() ? WEBKIT_AUTOPLAY_ALLOW : WEBKIT_AUTOPLAY_ALLOW_WITHOUT_SOUND, nullptr));
  webkit_policy_decision_use_with_policies(decision, policies.get());
}

// From within the page, so that the request has its referrer and no more of the user's cookies than it is due.
void resume(const Value& args) {
  Window& window = windowOf(args[0]);
  if (isProcessDown(window)) return;
  GVariantDict arguments;
  g_variant_dict_init(&arguments, nullptr);
  g_variant_dict_insert(&arguments, "url", "s", args[1].cString());
  Owned<GVariant, g_variant_unref> values(g_variant_ref_sink(g_variant_dict_end(&arguments)));
  webkit_web_view_call_async_javascript_function(window.view, "location.assign(url)", -1, values.get(), kPrivateWorld,
                                                 nullptr, nullptr, nullptr, nullptr);
}

Value countOfInputs(const Value&) { return inputs; }

const Commands commands{
    {"navigationDecide", decide}, {"navigationResume", resume}, {"navigationInputCount", countOfInputs}};

}  // namespace

uint32_t inputCount() { return inputs; }

bool topAwaitsResponse(Window& window) { return window.state<Navigations>().topAwaitsResponse; }

unsigned topResponseStatus(Window& window) { return window.state<Navigations>().topStatus; }

bool isTopResponseFile(Window& window) { return window.state<Navigations>().isTopFile; }

void noteTopResponseHeaders(Window& window, SoupMessageHeaders* headers) {
  const char* disposition = soup_message_headers_get_one(headers, "Content-Disposition");
  constexpr std::string_view kAttachment = "attachment";
  window.state<Navigations>().isTopFile =
      disposition && g_ascii_strncasecmp(disposition, kAttachment.data(), kAttachment.size()) == 0;
}

}  // namespace mullion
