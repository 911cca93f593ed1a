#include "extension/js_frame.h"

namespace mullion {
namespace {

// A copy, because the engine accepts no ArrayBuffer whose memory it did not allocate itself.
JSCValue* toUint8Array(JSCContext* context, std::string_view bytes) {
  JSCValue* array = jsc_value_new_typed_array(context, JSC_TYPED_ARRAY_UINT8, bytes.size());
  if (!array) return jsc_value_new_undefined(context);
  if (!bytes.empty()) bytes.copy(static_cast<char*>(jsc_value_typed_array_get_data(array, nullptr)), bytes.size());
  return array;
}

}  // namespace

JsFrame toJsFrame(JSCContext* context, const std::vector<Bytes>& parts) {
  Ref<JSCValue> text(jsc_value_new_string_from_bytes(context, parts.front().get()));
  if (parts.size() == 1) return {std::move(text), Ref<JSCValue>(jsc_value_new_undefined(context))};

  Owned<GPtrArray, g_ptr_array_unref> buffers(g_ptr_array_new_with_free_func(g_object_unref));
  for (size_t index = 1; index < parts.size(); index++) {
    g_ptr_array_add(buffers.get(), toUint8Array(context, parts[index].view()));
  }
  return {std::move(text), Ref<JSCValue>(jsc_value_new_array_from_garray(context, buffers.get()))};
}

frame::Packed packJsFrame(uint32_t document, JSCValue* text, JSCValue* buffers) {
  Bytes utf8(jsc_value_to_string_as_bytes(text));
  frame::Parts parts{utf8.get() ? utf8.view() : ""};

  // The references keep each array's memory from being collected until it has been copied.
  std::vector<Ref<JSCValue>> arrays;
  while (jsc_value_is_array(buffers)) {
    JSCValue* array = arrays.emplace_back(jsc_value_object_get_property_at_index(buffers, arrays.size())).get();
    if (!jsc_value_is_typed_array(array)) break;
    const void* data = jsc_value_typed_array_get_data(array, nullptr);
    parts.emplace_back(static_cast<const char*>(data), data ? jsc_value_typed_array_get_size(array) : 0);
  }
  return frame::pack(document, parts);
}

}  // namespace mullion
