#include "gtk/value.h"

#include <limits>

namespace mullion {
namespace {

const Value kNull;

template <typename Integer>
Integer narrow(double number) {
  if (number >= std::numeric_limits<Integer>::min() && number <= std::numeric_limits<Integer>::max()) {
    return static_cast<Integer>(number);
  }
  throw Failure("INVALID_ARGUMENT", "The native layer was given a number outside its range.");
}

}  // namespace

Value Value::borrowing(std::string_view bytes) {
  Value value;
  value.data_ = bytes;
  return value;
}

int Value::integer() const { return narrow<int>(number()); }

uint32_t Value::id() const { return narrow<uint32_t>(number()); }

const Value& Value::operator[](int index) const {
  const List& items = list();
  return static_cast<size_t>(index) < items.size() ? items[index] : kNull;
}

const Value& Value::operator[](const char* field) const {
  for (const auto& [name, value] : record()) {
    if (name == field) return value;
  }
  return kNull;
}

}  // namespace mullion
