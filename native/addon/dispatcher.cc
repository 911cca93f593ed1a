#include "addon/dispatcher.h"

#include "addon/convert.h"
#include "gtk/events.h"

namespace mullion {
namespace {

// After this long, Node's timers and I/O get a turn before the remaining events.
constexpr gint64 kSliceMicroseconds = 4000;

uv_loop_t* loopOf(Napi::Env env) {
  uv_loop_t* loop = nullptr;
  NAPI_THROW_IF_FAILED(env, napi_get_uv_event_loop(env, &loop), nullptr);
  return loop;
}

}  // namespace

Dispatcher::Dispatcher(Napi::Function listener)
    : listener_(Napi::Persistent(listener)),
      asyncContext_(listener.Env(), "Mullion"),
      loop_(loopOf(listener.Env()), g_main_context_default(), [this] { deliver(); }) {}

void Dispatcher::pump() {
  if (delivering_) return;
  gint64 deadline = g_get_monotonic_time() + kSliceMicroseconds;
  while (loop_.iterate() && g_get_monotonic_time() < deadline) {
  }
  afterCommand();
}

void Dispatcher::afterCommand() {
  if (queuedEvents().empty()) {
    loop_.noteChange();
  } else {
    loop_.wake();
  }
}

void Dispatcher::deliver() {
  delivering_ = true;
  gint64 deadline = g_get_monotonic_time() + kSliceMicroseconds;
  while (!queuedEvents().empty() && g_get_monotonic_time() < deadline) deliverOne();
  delivering_ = false;
  if (!queuedEvents().empty()) loop_.wake();
}

void Dispatcher::deliverOne() {
  Event event = std::move(queuedEvents().front());
  queuedEvents().pop_front();

  Napi::Env env = listener_.Env();
  Napi::HandleScope scope(env);
  try {
    // MakeCallback, unlike Call, drains microtasks and process.nextTick afterwards.
    listener_.MakeCallback(
        env.Global(),
        {Napi::Number::New(env, event.target), Napi::String::New(env, event.name), toJs(env, event.detail)},
        asyncContext_);
  } catch (const Napi::Error& error) {
    napi_fatal_exception(env, error.Value());
  }
}

}  // namespace mullion
