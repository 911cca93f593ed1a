#include "addon/convert.h"

#include "common/frame.h"

namespace mullion {
namespace {

Value listFromJs(Napi::Array array) {
  List list;
  uint32_t length = array.Length();
  list.reserve(length);
  for (uint32_t index = 0; index < length; index++) list.push_back(fromJs(array.Get(index)));
  return list;
}

Value recordFromJs(Napi::Object object) {
  Record record;
  Napi::Array names = object.GetPropertyNames();
  for (uint32_t index = 0; index < names.Length(); index++) {
    Napi::Value name = names.Get(index);
    record.emplace_back(name.ToString().Utf8Value(), fromJs(object.Get(name)));
  }
  return record;
}

struct ToJs {
  Napi::Env env;

  Napi::Value operator()(std::monostate) const { return env.Null(); }
  Napi::Value operator()(bool flag) const { return Napi::Boolean::New(env, flag); }
  Napi::Value operator()(double number) const { return Napi::Number::New(env, number); }
  Napi::Value operator()(const std::string& text) const { return Napi::String::New(env, text); }
  Napi::Value operator()(const Bytes& bytes) const { return (*this)(bytes.view()); }

  Napi::Value operator()(const Text& text) const {
    return Napi::String::New(env, text.utf8.view().data(), text.utf8.view().size());
  }

  // Never pooled: the result is the whole of its ArrayBuffer.
  Napi::Value operator()(std::string_view bytes) const {
    auto buffer = Napi::Buffer<char>::New(env, bytes.size());
    frame::copyToNewMemory(buffer.Data(), bytes);
    return buffer;
  }

  Napi::Value operator()(const List& list) const {
    Napi::Array array = Napi::Array::New(env, list.size());
    for (uint32_t index = 0; index < list.size(); index++) array.Set(index, toJs(env, list[index]));
    return array;
  }

  Napi::Value operator()(const Record& record) const {
    Napi::Object object = Napi::Object::New(env);
    for (const auto& [name, value] : record) object.Set(name, toJs(env, value));
    return object;
  }
};

}  // namespace

Value fromJs(Napi::Value value) {
  switch (value.Type()) {
    case napi_boolean:
      return value.As<Napi::Boolean>().Value();
    case napi_number:
      return value.As<Napi::Number>().DoubleValue();
    case napi_string:
      return value.As<Napi::String>().Utf8Value();
    case napi_object:
      if (value.IsArray()) return listFromJs(value.As<Napi::Array>());
      if (value.IsTypedArray()) {
        auto bytes = value.As<Napi::Uint8Array>();
        return Value::borrowing({reinterpret_cast<const char*>(bytes.Data()), bytes.ByteLength()});
      }
      return recordFromJs(value.As<Napi::Object>());
    default:
      return {};
  }
}

Napi::Value toJs(Napi::Env env, const Value& value) { return std::visit(ToJs{env}, value.data()); }

}  // namespace mullion
