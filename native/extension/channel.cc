#include "extension/channel.h"

#include <sys/socket.h>

#include <cerrno>

#include "extension/js_frame.h"
#include "extension/scripts.h"

namespace mullion {
namespace {

constexpr char kChannelKey[] = "mullion-channel";

// The number tells a document's frames from those still under way to or from the one that it replaced.
struct Channel {
  uint32_t document;
  Ref<JSCValue> receive;
};

// What a document's `send` function knows. It may outlive both the document and the page.
struct Sender {
  Sender(WebKitWebPage* target, uint32_t number) : document(number) { g_weak_ref_init(&page, target); }
  ~Sender() { g_weak_ref_clear(&page); }

  GWeakRef page;
  uint32_t document;
};

template <typename T>
void deleteAs(void* data) {
  delete static_cast<T*>(data);
}

void post(WebKitWebPage* page, const char* name, const frame::Packed& packed) {
  webkit_web_page_send_message_to_view(
      page, webkit_user_message_new_with_fd_list(name, packed.parameters, packed.descriptors.get()), nullptr, nullptr,
      nullptr);
}

void send(JSCValue* text, JSCValue* buffers, Sender* sender) {
  Ref<WebKitWebPage> page(static_cast<WebKitWebPage*>(g_weak_ref_get(&sender->page)));
  if (page) post(page.get(), frame::kMessage, packJsFrame(sender->document, text, buffers));
}

// Unlike eval(), this is not subject to the page's Content-Security-Policy. The engine passes on what the script
// throws, but loses a thrown null or undefined; the result is then `ifThrown`.
JSCValue* evaluate(const char* source, JSCValue* ifThrown, void*) {
  JSCContext* context = jsc_context_get_current();
  Ref<JSCValue> result(jsc_context_evaluate(context, source, -1));
  return (jsc_context_get_exception(context) ? retain(ifThrown) : std::move(result)).release();
}

// Tells Node about the document and blocks until it answers with the first frame. Waiting is what lets Node decide
// on trust, and supply current state, before the first script; nothing is sent ahead to a page that might not get it.
std::optional<std::vector<Bytes>> announce(WebKitWebPage* page, uint32_t document, const char* url,
                                           const char* origin) {
  Descriptor memory = frame::createSharedMemory();
  int ends[2];
  if (!memory || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return std::nullopt;
  Descriptor answered(ends[0]);
  {
    Ref<GUnixFDList> descriptors(g_unix_fd_list_new());
    g_unix_fd_list_append(descriptors.get(), memory.get(), nullptr);
    g_unix_fd_list_append(descriptors.get(), Descriptor(ends[1]).get(), nullptr);
    post(page, frame::kDocumentMessage, {g_variant_new("(uss)", document, url, origin), std::move(descriptors)});
  }
  // Also ends when the window closes or Node dies, as either closes the other end.
  char unused;
  while (read(answered.get(), &unused, 1) < 0 && errno == EINTR) {
  }
  auto answer = frame::mapShared(memory.get());
  return answer ? frame::split(*answer) : std::nullopt;
}

gboolean onMessage(WebKitWebPage* page, WebKitUserMessage* message, void*) {
  if (std::string_view(webkit_user_message_get_name(message)) != frame::kMessage) return FALSE;
  auto* channel = static_cast<Channel*>(g_object_get_data(G_OBJECT(page), kChannelKey));
  auto unpacked = frame::unpack(webkit_user_message_get_parameters(message), webkit_user_message_get_fd_list(message));
  if (!channel || !unpacked || unpacked->document != channel->document) return TRUE;

  // The call may replace the document, and the channel with it.
  Ref<JSCValue> receive = retain(channel->receive.get());
  JSCContext* context = jsc_value_get_context(receive.get());
  JsFrame received = toJsFrame(context, unpacked->parts);
  JSCValue* args[] = {received.text.get(), received.buffers.get()};
  g_object_unref(jsc_value_function_callv(receive.get(), G_N_ELEMENTS(args), args));
  jsc_context_clear_exception(context);
  return TRUE;
}

}  // namespace

void listenForFrames(WebKitWebPage* page) { connectSignal(page, "user-message-received", nullptr, onMessage); }

void openChannel(WebKitWebPage* page, WebKitFrame* topFrame) {
  g_object_set_data(G_OBJECT(page), kChannelKey, nullptr);
  Ref<JSCContext> context(webkit_frame_get_js_context(topFrame));
  // No script has run yet, so this is the engine's word.
  OwnedText origin(jsc_value_to_string(Ref<JSCValue>(jsc_context_get_value(context.get(), "origin")).get()));
  uint32_t document = g_random_int();
  auto first = announce(page, document, textOrEmpty(webkit_frame_get_uri(topFrame)).c_str(), origin.get());
  if (!first || first->empty()) return;

  Ref<JSCValue> sendFunction(jsc_value_new_function(context.get(), "send", G_CALLBACK(send), new Sender(page, document),
                                                    deleteAs<Sender>, G_TYPE_NONE, 2, JSC_TYPE_VALUE, JSC_TYPE_VALUE));
  Ref<JSCValue> evaluateFunction(jsc_value_new_function(context.get(), "evaluate", G_CALLBACK(evaluate), nullptr,
                                                        nullptr, JSC_TYPE_VALUE, 2, G_TYPE_STRING, JSC_TYPE_VALUE));
  JsFrame greeting = toJsFrame(context.get(), *first);
  JSCValue* args[] = {sendFunction.get(), evaluateFunction.get(), greeting.text.get(), greeting.buffers.get()};
  Ref<JSCValue> receive(jsc_value_function_callv(runScript(context.get(), "runtime").get(), G_N_ELEMENTS(args), args));
  if (!jsc_value_is_function(receive.get())) return;
  g_object_set_data_full(G_OBJECT(page), kChannelKey, new Channel{document, std::move(receive)}, deleteAs<Channel>);
}

}  // namespace mullion
