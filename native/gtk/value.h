#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "common/handles.h"

namespace mullion {

// Thrown by a command; TypeScript receives it as a MullionError with this code.
struct Failure : std::runtime_error {
  Failure(const char* errorCode, const std::string& message) : std::runtime_error(message), code(errorCode) {}
  const char* code;
};

class Value;
using List = std::vector<Value>;
using Record = std::vector<std::pair<std::string, Value>>;

// UTF-8 that reaches JavaScript as a string without a copy on the way.
struct Text {
  Bytes utf8;
};

// The data that commands and events exchange with TypeScript. It keeps Node-API out of the GTK code.
// A string_view holds a Uint8Array argument and is valid only until the command returns; Bytes leave as one.
class Value {
 public:
  using Data = std::variant<std::monostate, bool, double, std::string, std::string_view, Text, Bytes, List, Record>;

  Value() = default;
  Value(bool flag) : data_(flag) {}
  template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
  Value(Number number) : data_(static_cast<double>(number)) {}
  Value(const char* text) : data_(textOrEmpty(text)) {}
  Value(std::string text) : data_(std::move(text)) {}
  Value(Text text) : data_(std::move(text)) {}
  Value(Bytes bytes) : data_(std::move(bytes)) {}
  Value(List list) : data_(std::move(list)) {}
  Value(Record record) : data_(std::move(record)) {}
  static Value borrowing(std::string_view bytes);

  const Data& data() const { return data_; }
  bool isNull() const { return std::holds_alternative<std::monostate>(data_); }

  // These throw a Failure when the value has another type.
  bool flag() const { return as<bool>("a boolean"); }
  double number() const { return as<double>("a number"); }
  int integer() const;
  uint32_t id() const;
  const std::string& text() const { return as<std::string>("a string"); }
  const char* cString() const { return text().c_str(); }
  std::string_view bytes() const { return as<std::string_view>("bytes"); }
  const List& list() const { return as<List>("an array"); }
  const Record& record() const { return as<Record>("an object"); }

  // Null when the item or field is absent.
  const Value& operator[](int index) const;
  const Value& operator[](const char* field) const;

 private:
  template <typename T>
  const T& as(const char* expected) const {
    if (const T* value = std::get_if<T>(&data_)) return *value;
    throw Failure("INVALID_ARGUMENT", std::string("The native layer expected ") + expected + ".");
  }

  Data data_;
};

}  // namespace mullion
