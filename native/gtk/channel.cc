// The addon's end of the channel to a window's top-level document.

#include <sys/socket.h>

#include "common/frame.h"
#include "gtk/commands.h"
#include "gtk/window.h"

namespace mullion {
namespace {

// V8 cannot make a longer string. The page runtime never sends one, as `limits.messageBytes` stays below this.
constexpr size_t kLongestText = 0x1fffffe8;

// A new document whose web process is blocked until its first frame is in `memory` and `signal` closes.
struct WaitingDocument {
  uint32_t document = 0;
  Descriptor memory;
  Descriptor signal;
};

frame::Parts partsOf(const Value& text, const Value& buffers) {
  frame::Parts parts{text.text()};
  for (const Value& buffer : buffers.list()) parts.push_back(buffer.bytes());
  return parts;
}

void onDocument(Window& window, GVariant* parameters, GUnixFDList* descriptors) {
  if (!parameters || !g_variant_is_of_type(parameters, G_VARIANT_TYPE("(uss)"))) return;
  if (!descriptors || g_unix_fd_list_get_length(descriptors) != 2) return;
  WaitingDocument& waiting = window.state<WaitingDocument>();
  const char* url = nullptr;
  const char* origin = nullptr;
  g_variant_get(parameters, "(u&s&s)", &waiting.document, &url, &origin);
  waiting.memory = Descriptor(g_unix_fd_list_get(descriptors, 0, nullptr));
  waiting.signal = Descriptor(g_unix_fd_list_get(descriptors, 1, nullptr));
  emit(window.id, "document", Record{{"document", waiting.document}, {"url", url}, {"origin", origin}});
}

void onFrame(Window& window, GVariant* parameters, GUnixFDList* descriptors) {
  auto unpacked = frame::unpack(parameters, descriptors);
  if (!unpacked || unpacked->parts.front().view().size() > kLongestText) return;
  List detail{unpacked->document, Text{unpacked->parts.front()}};
  detail.insert(detail.end(), unpacked->parts.begin() + 1, unpacked->parts.end());
  emit(window.id, "frame", std::move(detail));
}

gboolean onMessage(WebKitWebView*, WebKitUserMessage* message, Window* window) {
  std::string_view name = webkit_user_message_get_name(message);
  auto handle = name == frame::kMessage ? onFrame : name == frame::kDocumentMessage ? onDocument : nullptr;
  if (handle) handle(*window, webkit_user_message_get_parameters(message), webkit_user_message_get_fd_list(message));
  return handle != nullptr;
}

const WindowSetup setup([](Window& window, const Value& options) {
  window.on(window.view, "user-message-received", onMessage);

  // The engine creates a document's JavaScript context, and so the channel, only when a script runs.
  // Without a preload script this is therefore an empty statement rather than nothing.
  const char* preload = options["preload"].isNull() ? ";" : options["preload"].cString();
  Owned<WebKitUserScript, webkit_user_script_unref> script(webkit_user_script_new(
      preload, WEBKIT_USER_CONTENT_INJECT_TOP_FRAME, WEBKIT_USER_SCRIPT_INJECT_AT_DOCUMENT_START, nullptr, nullptr));
  webkit_user_content_manager_add_script(webkit_web_view_get_user_content_manager(window.view), script.get());
});

void admit(const Value& args) {
  WaitingDocument& waiting = windowOf(args[0]).state<WaitingDocument>();
  if (waiting.document != args[1].id()) return;
  WaitingDocument admitted = std::exchange(waiting, {});
  frame::writeShared(admitted.memory.get(), partsOf(args[2], args[3]));
  // Unlike closing, this reaches the reader even if a copy of the descriptor is still open somewhere.
  shutdown(admitted.signal.get(), SHUT_RDWR);
}

void send(const Value& args) {
  WebKitWebView* view = windowOf(args[0]).view;
  frame::Packed packed = frame::pack(args[1].id(), partsOf(args[2], args[3]));
  webkit_web_view_send_message_to_page(
      view, webkit_user_message_new_with_fd_list(frame::kMessage, packed.parameters, packed.descriptors.get()), nullptr,
      nullptr, nullptr);
}

const Commands commands{{"channelAdmit", admit}, {"channelSend", send}};

}  // namespace
}  // namespace mullion
