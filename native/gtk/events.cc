#include "gtk/events.h"

namespace mullion {

std::deque<Event>& queuedEvents() {
  // Never destroyed: the engine may still emit while exit handlers run.
  static auto* events = new std::deque<Event>();
  return *events;
}

void emit(Id target, const char* name, Value detail) { queuedEvents().push_back({target, name, std::move(detail)}); }

void resolve(Id request, Value result) { emit(request, "resolve", std::move(result)); }

void reject(Id request, const char* code, std::string message) {
  emit(request, "reject", Record{{"code", code}, {"message", std::move(message)}});
}

}  // namespace mullion
