#include "test/loop_rig.h"

#include <glib-unix.h>

namespace mullion::test {
namespace {

constexpr int kWatchdogMilliseconds = 5000;
constexpr int kWhileMilliseconds = 50;
// Adding a descriptor signals GLib's own wake-up descriptor, which takes a turn or two to die down.
constexpr int kSettlingTurns = 4;

}  // namespace

Source::Source(GMainContext* context, GSource* source, Action action) : source_(source), action_(std::move(action)) {
  attach(context, [](void* data) -> gboolean {
    auto* self = static_cast<Source*>(data);
    self->calls++;
    return self->action_();
  });
}

Source::Source(GMainContext* context, int fd, GIOCondition condition) : source_(g_unix_fd_source_new(fd, condition)) {
  GUnixFDSourceFunc onReady = [](int, GIOCondition, void* data) -> gboolean {
    static_cast<Source*>(data)->calls++;
    return G_SOURCE_REMOVE;
  };
  attach(context, G_SOURCE_FUNC(onReady));
}

Source::~Source() {
  g_source_destroy(source_);
  g_source_unref(source_);
}

void Source::attach(GMainContext* context, GSourceFunc callback) {
  g_source_set_callback(source_, callback, this, nullptr);
  g_source_attach(source_, context);
}

LoopRig::LoopRig() {
  REQUIRE(uv_loop_init(&loop) == 0);
  loop.data = this;
  uv_timer_init(&loop, &timer_);
  uv_prepare_init(&loop, &prepare_);
  uv_unref(reinterpret_cast<uv_handle_t*>(&prepare_));
  // libuv runs the prepare handle that was started first last.
  uv_prepare_start(&prepare_, [](uv_prepare_t* handle) {
    auto* self = static_cast<LoopRig*>(handle->loop->data);
    self->turns++;
    if (self->beforeSleep_) std::exchange(self->beforeSleep_, nullptr)();
  });
  joined.emplace(&loop, context, [this] {
    iterations++;
    afterIteration();
  });
}

// Every test ends by showing that the joined loop leaves no handle behind.
LoopRig::~LoopRig() {
  joined.reset();
  uv_close(reinterpret_cast<uv_handle_t*>(&prepare_), nullptr);
  uv_close(reinterpret_cast<uv_handle_t*>(&timer_), nullptr);
  uv_run(&loop, UV_RUN_NOWAIT);
  CHECK(uv_loop_close(&loop) == 0);
  g_main_context_unref(context);
}

bool LoopRig::runFor(int milliseconds, const std::function<bool()>& condition) {
  expired_ = false;
  uv_update_time(&loop);
  uv_timer_start(
      &timer_, [](uv_timer_t* handle) { static_cast<LoopRig*>(handle->loop->data)->expired_ = true; }, milliseconds, 0);
  while (!expired_ && !condition()) uv_run(&loop, UV_RUN_ONCE);
  uv_timer_stop(&timer_);
  return !expired_;
}

bool LoopRig::runUntil(const std::function<bool()>& condition) { return runFor(kWatchdogMilliseconds, condition); }

int LoopRig::idleTurns() {
  // libuv does not turn at all without a live handle.
  uv_ref(reinterpret_cast<uv_handle_t*>(&prepare_));
  for (int turn = 0; turn < kSettlingTurns; turn++) uv_run(&loop, UV_RUN_NOWAIT);
  uv_unref(reinterpret_cast<uv_handle_t*>(&prepare_));
  int before = turns;
  runFor(kWhileMilliseconds, [] { return false; });
  return std::max(0, turns - before - 1);
}

}  // namespace mullion::test
