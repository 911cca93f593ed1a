#include <sys/mman.h>

#include <deque>

#include "test/descriptors.h"
#include "test/loop_rig.h"

namespace mullion::test {
namespace {

// The loop has gone to sleep at least once with `source` watching `old.near`.
struct Watching : LoopRig {
  Watching() { idleTurns(); }

  // Only now does the descriptor become ready, so nothing but the poll set can tell the loop.
  bool wakesFor(const SocketPair& sockets, const Source& watcher) {
    CHECK(idleTurns() == 0);
    CHECK(watcher.calls == 0);
    sockets.makeReadable();
    return fires(watcher);
  }

  SocketPair old;
  std::optional<Source> source{std::in_place, context, old.near.get()};
};

TEST_SUITE_BEGIN("loop descriptors");

TEST_CASE_FIXTURE(Watching, "a readable descriptor wakes the loop, and no longer once it is not watched") {
  CHECK(wakesFor(old, *source));
  CHECK(idleTurns() == 0);
}

TEST_CASE_FIXTURE(Watching, "a peer that hangs up wakes the loop") {
  old.far = {};
  CHECK(fires(*source));
}

TEST_CASE_FIXTURE(LoopRig, "one descriptor listed twice is watched for both conditions") {
  SocketPair sockets;
  char block[4096] = {};
  while (write(sockets.near.get(), block, sizeof block) > 0) {
  }
  // GLib merges neighbours itself, so PollSet is also given the two entries directly below.
  Source reader(context, sockets.near.get(), G_IO_IN);
  Source writer(context, sockets.near.get(), G_IO_OUT);
  CHECK(idleTurns() == 0);
  auto drain = [&] {
    while (read(sockets.far.get(), block, sizeof block) > 0) {
    }
  };

  SUBCASE("readable first") {
    sockets.makeReadable();
    CHECK(fires(reader));
    CHECK(idleTurns() == 0);
    drain();
    CHECK(fires(writer));
  }
  SUBCASE("writable first") {
    drain();
    CHECK(fires(writer));
    CHECK(idleTurns() == 0);
    sockets.makeReadable();
    CHECK(fires(reader));
  }
}

TEST_CASE("a poll set merges the entries for one descriptor, and skips negative ones") {
  SocketPair sockets;
  int fd = sockets.near.get();
  PollSet set;
  auto isReady = [&](const std::vector<GPollFD>& wanted) {
    REQUIRE(set.update(wanted));
    CHECK_FALSE(set.hasUnwatchable());
    GPollFD whole{set.descriptor(), G_IO_IN, 0};
    return g_poll(&whole, 1, 0) == 1;
  };
  CHECK(isReady({{fd, G_IO_OUT, 0}, {fd, G_IO_IN, 0}}));
  CHECK(isReady({{fd, G_IO_IN, 0}, {fd, G_IO_OUT, 0}}));
  CHECK_FALSE(isReady({{fd, G_IO_IN, 0}, {-1, G_IO_IN, 0}, {fd, G_IO_IN, 0}}));
}

TEST_CASE_FIXTURE(Watching, "a number that is closed and reused between iterations means the new file") {
  Descriptor copy;
  SUBCASE("the old file is gone") {}
  SUBCASE("a duplicate keeps the old file open, and readable") {
    copy = Descriptor(dup(old.near.get()));
    old.makeReadable();
  }
  source.reset();
  SocketPair next;
  next.takeNumberOf(old.near);
  source.emplace(context, next.near.get());
  CHECK(wakesFor(next, *source));
}

TEST_CASE_FIXTURE(Watching, "a closed descriptor whose duplicate is readable does not spin the loop") {
  Descriptor copy(dup(old.near.get()));
  source.reset();
  old.near = {};
  old.makeReadable();
  CHECK(idleTurns() == 0);
}

TEST_CASE_FIXTURE(Watching, "libuv may reuse a number that GLib has just closed") {
  Descriptor copy;
  SUBCASE("the old file is gone") {}
  SUBCASE("a duplicate keeps the old file open, and readable") {
    copy = Descriptor(dup(old.near.get()));
    old.makeReadable();
  }
  source.reset();
  SocketPair next;
  next.takeNumberOf(old.near);
  bool readable = false;
  uv_poll_t poll{};
  REQUIRE(uv_poll_init(&loop, &poll, next.near.get()) == 0);
  poll.data = &readable;
  uv_poll_start(&poll, UV_READABLE, [](uv_poll_t* handle, int, int) { *static_cast<bool*>(handle->data) = true; });

  CHECK(idleTurns() == 0);
  int before = iterations;
  next.makeReadable();
  CHECK(runUntil([&] { return readable; }));
  CHECK(iterations == before);
  uv_close(reinterpret_cast<uv_handle_t*>(&poll), nullptr);
  uv_run(&loop, UV_RUN_NOWAIT);
}

TEST_CASE_FIXTURE(Watching, "replacing the poll set keeps the other descriptors, and leaks none") {
  int descriptors = countOpenDescriptors();
  joined->keepAlive(true);
  for (int round = 0; round < 20; round++) {
    SocketPair brief;
    Source briefly(context, brief.near.get());
    for (int turn = 0; turn < 3; turn++) uv_run(&loop, UV_RUN_NOWAIT);
  }
  CHECK(wakesFor(old, *source));
  CHECK(countOpenDescriptors() == descriptors);
}

TEST_CASE_FIXTURE(Watching, "a regular file, which epoll refuses, is ready as it would be for poll") {
  Descriptor file(memfd_create("regular", MFD_CLOEXEC));
  GPollFD entry{file.get(), G_IO_IN, 0};
  g_main_context_add_poll(context, &entry, G_PRIORITY_DEFAULT);
  int before = iterations;
  CHECK(runUntil([&] { return iterations > before + 10; }));
  g_main_context_remove_poll(context, &entry);
  CHECK(wakesFor(old, *source));
}

TEST_CASE_FIXTURE(Watching, "the last of many descriptors is watched") {
  std::deque<SocketPair> sockets(100);
  std::deque<Source> sources;
  for (const SocketPair& pair : sockets) sources.emplace_back(context, pair.near.get());
  CHECK(wakesFor(sockets.back(), sources.back()));
}

TEST_CASE_FIXTURE(LoopRig, "with no descriptor left for a poll set, sources still fire, and the loop recovers") {
  SocketPair sockets;
  Source source(context, sockets.near.get());
  {
    NoMoreDescriptors exhausted;
    REQUIRE(runUntil([&] { return iterations > 2; }));
    sockets.makeReadable();
    CHECK(fires(source));
  }
  CHECK(idleTurns() == 0);
}

TEST_SUITE_END();

}  // namespace
}  // namespace mullion::test
