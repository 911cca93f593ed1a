#pragma once

#include <initializer_list>
#include <vector>

#include "gtk/value.h"

namespace mullion {

// A function that TypeScript calls. `args` is the list of its arguments.
class Command {
 public:
  Command(const char* name, Value (*query)(const Value& args)) : name_(name), query_(query) {}
  Command(const char* name, void (*action)(const Value& args)) : name_(name), action_(action) {}

  const char* name() const { return name_; }
  Value run(const Value& args) const {
    if (query_) return query_(args);
    action_(args);
    return {};
  }

 private:
  const char* name_;
  Value (*query_)(const Value&) = nullptr;
  void (*action_)(const Value&) = nullptr;
};

// Each file lists its commands in one constant of this type; the addon exports them all by name.
class Commands {
 public:
  Commands(std::initializer_list<Command> commands) { all().insert(all().end(), commands); }

  static std::vector<Command>& all() {
    static std::vector<Command> commands;
    return commands;
  }
};

}  // namespace mullion
