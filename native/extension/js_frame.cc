#include "extension/js_frame.h"

namespace mullion {
namespace {

// A copy, because the engine accepts no ArrayBuffer whose memory it did not allocate itself.
JSCValue* toUint8Array(JSCContext* context, std::string_view bytes) {
  JSCValue* array = jsc_value_new_typed_array(context, JSC_TYPED_ARRAY_UINT8, bytes.size());
  if (!array) return jsc_value_new_undefined(context);
  frame::copyToNewMemory(jsc_value_typed_array_get_data(array, nullptr), bytes);
  return array;
}

// Valid while `array` is referenced.
std::string_view contentsOf(JSCValue* array) {
  const void* data = jsc_value_is_typed_array(array) ? jsc_value_typed_array_get_data(array, nullptr) : nullptr;
  return data ? std::string_view(static_cast<const char*>(data), jsc_value_typed_array_get_size(array)) : "";
}

}  // namespace

JsFrame toJsFrame(JSCContext* context, const std::vector<Bytes>& parts) {
  Ref<JSCValue> text(jsc_value_new_string_from_bytes(context, parts.front().get()));
  if (parts.size() == 1) return {std::move(text), Ref<JSCValue>(jsc_value_new_undefined(context))};

  Owned<GPtrArray, g_ptr_array_unref> buffers(g_ptr_array_new_with_free_func(g_object_unref));
  for (size_t index = frame::kFirstAttachment; index < parts.size(); index++) {
    g_ptr_array_add(buffers.get(), frame::isString(parts, index)
                                       ? jsc_value_new_string_from_bytes(context, parts[index].get())
                                       : toUint8Array(context, parts[index].view()));
  }
  return {std::move(text), Ref<JSCValue>(jsc_value_new_array_from_garray(context, buffers.get()))};
}

frame::Writer fromJsFrame(JSCValue* text, JSCValue* buffers) {
  Bytes utf8(jsc_value_to_string_as_bytes(text));
  std::string_view first = utf8.get() ? utf8.view() : "";
  if (!jsc_value_is_object(buffers)) return frame::Writer::of({first});

  std::string kinds = textOrEmpty(
      OwnedText(jsc_value_to_string(Ref<JSCValue>(jsc_value_object_get_property(buffers, "kinds")).get())).get());
  frame::Writer writer(frame::kFirstAttachment + kinds.size());
  for (std::string_view part : {first, std::string_view(kinds)}) {
    writer.append(part);
    writer.endPart();
  }
  for (size_t left = kinds.size(); left > 0;) {
    Ref<JSCValue> piece(jsc_value_object_invoke_method(buffers, "read", G_TYPE_NONE));
    if (jsc_value_is_typed_array(piece.get())) {
      writer.append(contentsOf(piece.get()));
    } else {
      writer.endPart();
      left--;
    }
  }
  return writer;
}

}  // namespace mullion
