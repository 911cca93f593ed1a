#include "gtk/value.h"

#include <doctest/doctest.h>

#include <cmath>

namespace mullion::test {
namespace {

using namespace std::literals;

template <typename Read>
std::string failureOf(Read read) {
  try {
    read();
  } catch (const Failure& failure) {
    return failure.code + ": "s + failure.what();
  }
  return "no failure";
}

TEST_SUITE_BEGIN("value");

TEST_CASE("each C++ type becomes the matching kind") {
  CHECK(Value().isNull());
  CHECK_FALSE(Value(false).isNull());
  CHECK(Value(true).flag());
  CHECK(Value(size_t{1} << 40).number() == 1099511627776.0);
  CHECK(Value("text").text() == "text");
  CHECK(Value("a\0b"s).text().size() == 3);
  CHECK(Value(static_cast<const char*>(nullptr)).text().empty());
}

TEST_CASE("reading another kind fails with what was expected") {
  CHECK(failureOf([] { Value(1).flag(); }) == "INVALID_ARGUMENT: The native layer expected a boolean.");
  CHECK(failureOf([] { Value("1").number(); }) == "INVALID_ARGUMENT: The native layer expected a number.");
  CHECK_THROWS_AS(Value().text(), Failure);
  CHECK_THROWS_AS(Value("text").bytes(), Failure);
  CHECK_THROWS_AS(Value(Record{})[0], Failure);
  CHECK_THROWS_AS(Value(List{})["field"], Failure);
}

TEST_CASE("integers and ids take their whole range and nothing beyond") {
  CHECK(Value(2147483647).integer() == 2147483647);
  CHECK(Value(-2147483648.0).integer() == -2147483647 - 1);
  CHECK(Value(-2.9).integer() == -2);
  CHECK(Value(4294967295.0).id() == 4294967295u);
  for (double number : {2147483648.0, -2147483649.0, HUGE_VAL, std::nan("")}) {
    CHECK_THROWS_AS(Value(number).integer(), Failure);
  }
  for (double number : {4294967296.0, -1.0, -HUGE_VAL, std::nan("")}) CHECK_THROWS_AS(Value(number).id(), Failure);
}

TEST_CASE("an absent item or field is null") {
  Value args(List{7, Record{{"width", 3}, {"widths", 4}}});
  CHECK(args[0].integer() == 7);
  CHECK(args[1]["widths"].integer() == 4);
  CHECK(args[1]["wid"].isNull());
  CHECK(args[2].isNull());
  CHECK(args[-1].isNull());
}

TEST_CASE("borrowed bytes are not copied") {
  std::string owner = "bytes";
  CHECK(static_cast<const void*>(Value::borrowing(owner).bytes().data()) == owner.data());
}

TEST_SUITE_END();

}  // namespace
}  // namespace mullion::test
