#include <thread>

#include "test/descriptors.h"
#include "test/loop_rig.h"

namespace mullion::test {
namespace {

constexpr guint kHour = 3'600'000;

TEST_SUITE_BEGIN("loop");

TEST_CASE_FIXTURE(LoopRig, "a ready source is dispatched, and the callback follows outside GLib") {
  int depth = -1;
  afterIteration = [&] { depth = g_main_depth(); };
  Source idle(context, g_idle_source_new());
  CHECK(fires(idle));
  CHECK(depth == 0);
}

TEST_CASE_FIXTURE(LoopRig, "a timer fires when it is due, and the loop sleeps until then") {
  Source timer(context, g_timeout_source_new(60));
  CHECK(fires(timer));
  CHECK(turns < 10);
}

TEST_CASE_FIXTURE(LoopRig, "a timer keeps repeating") {
  Source timer(context, g_timeout_source_new(2), [] { return true; });
  CHECK(runUntil([&] { return timer.calls >= 5; }));
}

TEST_CASE_FIXTURE(LoopRig, "an earlier timer takes the place of a later one") {
  Source later(context, g_timeout_source_new(kHour));
  idleTurns();
  Source sooner(context, g_timeout_source_new(5));
  CHECK(fires(sooner));
  CHECK(later.calls == 0);
}

TEST_CASE_FIXTURE(LoopRig, "a timer that was removed wakes nobody") {
  joined->keepAlive(true);
  {
    Source removed(context, g_timeout_source_new(kHour));
    idleTurns();
    REQUIRE(uv_backend_timeout(&loop) > 0);
  }
  idleTurns();
  CHECK(uv_backend_timeout(&loop) == -1);
}

TEST_CASE_FIXTURE(LoopRig, "an idle loop neither wakes nor spins, also after work") {
  SocketPair quiet;
  Source waiting(context, quiet.near.get());
  Source distant(context, g_timeout_source_new(kHour));
  Source work(context, g_idle_source_new());
  REQUIRE(fires(work));
  CHECK(idleTurns() == 0);
  int before = iterations;
  idleTurns();
  CHECK(iterations == before);
}

TEST_CASE_FIXTURE(LoopRig, "a source added after the prepare step runs without another wake-up") {
  idleTurns();
  SocketPair sockets;
  sockets.makeReadable();
  std::function<void(std::optional<Source>&)> add;
  SUBCASE("idle") {
    add = [&](auto& source) { source.emplace(context, g_idle_source_new()); };
  }
  SUBCASE("timer") {
    add = [&](auto& source) { source.emplace(context, g_timeout_source_new(5)); };
  }
  SUBCASE("descriptor") {
    add = [&](auto& source) { source.emplace(context, sockets.near.get()); };
  }
  std::optional<Source> late;
  beforeNextSleep([&] {
    add(late);
    joined->noteChange();
  });
  CHECK(runUntil([&] { return late && late->calls > 0; }));
}

TEST_CASE_FIXTURE(LoopRig, "a change before the prepare step costs no iteration") {
  idleTurns();
  int before = iterations;
  joined->noteChange();
  idleTurns();
  CHECK(iterations == before);
}

TEST_CASE_FIXTURE(LoopRig, "a source added by another thread wakes the sleeping loop") {
  idleTurns();
  bool called = false;
  std::thread other;
  beforeNextSleep([&] {
    other = std::thread([&] {
      Owned<GSource, g_source_unref> idle(g_idle_source_new());
      auto call = [](void* flag) -> gboolean { return !(*static_cast<bool*>(flag) = true); };
      g_source_set_callback(idle.get(), call, &called, nullptr);
      g_source_attach(idle.get(), context);
    });
  });
  CHECK(runUntil([&] { return called; }));
  other.join();
  CHECK(idleTurns() == 0);
}

TEST_CASE_FIXTURE(LoopRig, "wake() brings one iteration, also when called from the callback") {
  idleTurns();
  int before = iterations;
  afterIteration = [&] {
    if (iterations == before + 1) joined->wake();
  };
  joined->wake();
  CHECK(runUntil([&] { return iterations == before + 2; }));
  idleTurns();
  CHECK(iterations == before + 2);
}

TEST_CASE_FIXTURE(LoopRig, "iterate() works without libuv, and says whether anything was ready") {
  Source idle(context, g_idle_source_new());
  CHECK(joined->iterate());
  CHECK(idle.calls == 1);
  CHECK_FALSE(joined->iterate());
  CHECK(iterations == 2);
}

TEST_CASE_FIXTURE(LoopRig, "a source that is always ready leaves libuv its turns") {
  Source busy(context, g_idle_source_new(), [&] { return busy.calls < 100; });
  CHECK(runUntil([&] { return busy.calls == 100; }));
  CHECK(turns >= 100);
}

// GDK's Wayland source holds a lock from prepare to check.
TEST_CASE_FIXTURE(LoopRig, "no iteration is open while libuv runs other callbacks") {
  static bool isOpen;
  static int opened;
  GSourceFuncs functions{};
  functions.prepare = [](GSource*, int*) -> gboolean {
    opened++;
    isOpen = true;
    return FALSE;
  };
  functions.check = [](GSource*) -> gboolean { return isOpen = false; };
  Source locking(context, g_source_new(&functions, sizeof(GSource)));
  idleTurns();
  opened = 0;
  beforeNextSleep([] {
    CHECK(opened == 1);
    CHECK_FALSE(isOpen);
  });
  idleTurns();
}

TEST_CASE_FIXTURE(LoopRig, "only keepAlive keeps the process running, whatever GLib waits for") {
  SocketPair quiet;
  Source waiting(context, quiet.near.get());
  Source distant(context, g_timeout_source_new(kHour));
  idleTurns();
  joined->wake();
  CHECK_FALSE(uv_loop_alive(&loop));
  joined->keepAlive(true);
  joined->keepAlive(true);
  CHECK(uv_loop_alive(&loop));
  joined->keepAlive(false);
  CHECK_FALSE(uv_loop_alive(&loop));
}

TEST_CASE_FIXTURE(LoopRig, "after stop(), ready sources are left alone") {
  Source idle(context, g_idle_source_new());
  joined->wake();
  joined->stop();
  idleTurns();
  CHECK(idle.calls == 0);
}

TEST_CASE_FIXTURE(LoopRig, "teardown with work pending calls nothing, and frees its descriptor and the context") {
  SocketPair sockets;
  int descriptors = countOpenDescriptors();
  Source ready(context, sockets.near.get());
  idleTurns();
  sockets.makeReadable();
  joined->keepAlive(true);
  joined->wake();
  int before = iterations;
  joined.reset();

  CHECK(idleTurns() == 0);
  CHECK(iterations == before);
  CHECK(ready.calls == 0);
  CHECK_FALSE(uv_loop_alive(&loop));
  CHECK(countOpenDescriptors() == descriptors);
  CHECK_FALSE(g_main_context_is_owner(context));

  joined.emplace(&loop, context, [] {});
  CHECK(fires(ready));
}

TEST_SUITE_END();

}  // namespace
}  // namespace mullion::test
