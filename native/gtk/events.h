#pragma once

#include <cstdint>
#include <deque>

#include "gtk/value.h"

namespace mullion {

// TypeScript numbers every window and request, and addresses events by that number.
using Id = uint32_t;

// The target of events that belong to no window or request.
constexpr Id kApp = 0;

struct Event {
  Id target;
  const char* name;
  Value detail;
};

// Queues an event. JavaScript gets it once GLib's dispatch has returned, so it never runs inside a signal
// handler or inside its own call, and is free to close windows, throw or exit. Main thread only.
void emit(Id target, const char* name, Value detail = {});

// Settle the promise of a command that TypeScript started with `request()`.
void resolve(Id request, Value result = {});
void reject(Id request, const char* code, std::string message);

std::deque<Event>& queuedEvents();

// Carries an id, rather than a pointer that might dangle, through a callback's user data.
inline void* toUserData(Id id) { return GUINT_TO_POINTER(id); }
inline Id fromUserData(void* data) { return GPOINTER_TO_UINT(data); }

}  // namespace mullion
