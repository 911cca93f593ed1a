// Passes requests for the app's schemes to TypeScript, and its responses back.

#include <map>

#include "gtk/commands.h"
#include "gtk/engine.h"
#include "gtk/window.h"

namespace mullion {
namespace {

auto& openRequests = *new std::map<Id, Ref<WebKitURISchemeRequest>>();
Id lastRequest = 0;

List headersOf(WebKitURISchemeRequest* request) {
  List headers;
  if (SoupMessageHeaders* all = webkit_uri_scheme_request_get_http_headers(request)) {
    soup_message_headers_foreach(
        all,
        [](const char* name, const char* value, void* list) {
          static_cast<List*>(list)->push_back(List{name, value});
        },
        &headers);
  }
  return headers;
}

void onRequest(WebKitURISchemeRequest* request, void*) {
  Window* window = findWindow(webkit_uri_scheme_request_get_web_view(request));
  openRequests[++lastRequest] = retain(request);
  emit(kApp, "schemeRequest",
       Record{{"id", lastRequest},
              {"window", window ? Value(window->id) : Value()},
              {"url", webkit_uri_scheme_request_get_uri(request)},
              {"method", webkit_uri_scheme_request_get_http_method(request)},
              {"headers", headersOf(request)}});
}

void registerScheme(const Value& args) {
  const char* scheme = args[0].cString();
  webkit_web_context_register_uri_scheme(webContext(), scheme, onRequest, nullptr, nullptr);
  WebKitSecurityManager* security = webkit_web_context_get_security_manager(webContext());
  webkit_security_manager_register_uri_scheme_as_secure(security, scheme);
  webkit_security_manager_register_uri_scheme_as_cors_enabled(security, scheme);
}

void respond(const Value& args) {
  auto request = openRequests.extract(args[0].id());
  if (!request) return;
  std::string_view body = args[3].bytes();
  Ref<GInputStream> stream(g_memory_input_stream_new_from_bytes(Bytes::copyOf(body).get()));
  Ref<WebKitURISchemeResponse> response(webkit_uri_scheme_response_new(stream.get(), body.size()));
  webkit_uri_scheme_response_set_status(response.get(), args[1].integer(), nullptr);

  SoupMessageHeaders* headers = soup_message_headers_new(SOUP_MESSAGE_HEADERS_RESPONSE);
  for (const Value& header : args[2].list())
    soup_message_headers_append(headers, header[0].cString(), header[1].cString());
  if (const char* type = soup_message_headers_get_one(headers, "Content-Type")) {
    webkit_uri_scheme_response_set_content_type(response.get(), type);
  }
  webkit_uri_scheme_response_set_http_headers(response.get(), headers);
  webkit_uri_scheme_request_finish_with_response(request.mapped().get(), response.get());
}

const EngineHooks hooks(nullptr, [](WebKitWebContext*) { openRequests.clear(); });

const Commands commands{{"schemeRegister", registerScheme}, {"schemeRespond", respond}};

}  // namespace
}  // namespace mullion
