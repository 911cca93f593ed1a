#include "common/wire.h"

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>

namespace mullion {
namespace {

// A packet is one byte that says whether it is fenced, then either the frame or, beside it, its shared memory.
struct Packet {
  Packet(char* fenced, char* data, size_t size) : pieces{{fenced, 1}, {data, size}} {
    header.msg_iov = pieces;
    header.msg_iovlen = 2;
  }

  void makeRoomForDescriptor() {
    header.msg_control = control;
    // Not the padded size, which has room for a second descriptor that nobody would close.
    header.msg_controllen = CMSG_LEN(sizeof(int));
  }

  iovec pieces[2];
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {};
  msghdr header{};
};

// Also a lack of memory, or too many descriptors in flight: both pass as the reader catches up.
bool isTemporary(int error) { return error == EAGAIN || error == EINTR || error == ENOBUFS || error == ETOOMANYREFS; }

}  // namespace

std::pair<Descriptor, Descriptor> Wire::createPair() {
  int ends[2] = {-1, -1};
  socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

Wire::Wire(Descriptor socket, Receiver receiver) : socket_(std::move(socket)), receiver_(std::move(receiver)) {
  static GSourceFuncs functions = [] {
    GSourceFuncs result{};
    result.dispatch = [](GSource*, GSourceFunc, void* wire) -> gboolean {
      static_cast<Wire*>(wire)->onReady();
      return G_SOURCE_CONTINUE;
    };
    return result;
  }();
  source_ = g_source_new(&functions, sizeof(GSource));
  g_source_set_callback(source_, nullptr, this, nullptr);
  // GLib would otherwise take the socket out of its poll set, and wake itself, around every dispatch.
  g_source_set_can_recurse(source_, TRUE);
  updateWatch();
  g_source_attach(source_, g_main_context_get_thread_default());
}

Wire::~Wire() {
  g_source_destroy(source_);
  g_source_unref(source_);
}

bool Wire::send(frame::Writer frame, bool fenced) {
  if (!frame.finish()) return false;
  if (closed_) return true;
  unsent_.push_back({std::move(frame), fenced});
  flush();
  updateWatch();
  return true;
}

void Wire::passFence() {
  fencesPassed_++;
  updateWatch();
}

std::optional<std::vector<Bytes>> Wire::take() {
  if (!held_) held_ = read();
  std::optional<std::vector<Bytes>> parts;
  if (held_ && (!held_->fenced || fencesPassed_ > 0)) {
    fencesPassed_ -= held_->fenced;
    parts = std::exchange(held_, std::nullopt)->parts;
  }
  updateWatch();
  return parts;
}

std::optional<std::vector<Bytes>> Wire::await() {
  pollfd readable{socket_.get(), POLLIN, 0};
  while (poll(&readable, 1, -1) < 0 && errno == EINTR) {
  }
  return take();
}

void Wire::onReady() {
  flush();
  // A copy, as the call may destroy the original.
  if (auto parts = take()) Receiver{receiver_}(std::move(*parts));
}

void Wire::flush() {
  for (; !unsent_.empty(); unsent_.pop_front()) {
    frame::Writer& frame = unsent_.front().frame;
    char fenced = unsent_.front().fenced;
    Packet packet(&fenced, frame.inlined.data(), frame.inlined.size());
    if (int memory = frame.shared.get(); memory >= 0) {
      packet.makeRoomForDescriptor();
      cmsghdr* rights = CMSG_FIRSTHDR(&packet.header);
      rights->cmsg_level = SOL_SOCKET;
      rights->cmsg_type = SCM_RIGHTS;
      rights->cmsg_len = CMSG_LEN(sizeof memory);
      std::memcpy(CMSG_DATA(rights), &memory, sizeof memory);
    }
    if (sendmsg(socket_.get(), &packet.header, MSG_DONTWAIT | MSG_NOSIGNAL) < 0 && isTemporary(errno)) return;
  }
}

std::optional<Wire::Incoming> Wire::read() {
  static thread_local std::vector<char> buffer(frame::Writer::kInlineLimit);
  char fenced = 0;
  Packet packet(&fenced, buffer.data(), buffer.size());
  packet.makeRoomForDescriptor();
  ssize_t size = closed_ ? 0 : recvmsg(socket_.get(), &packet.header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
  if (size <= 0) {
    // A reset is reported once, ahead of the frames that are still to be read.
    closed_ = size == 0 || !(isTemporary(errno) || errno == ECONNRESET);
    return std::nullopt;
  }

  std::optional<Bytes> data = Bytes::copyOf({buffer.data(), static_cast<size_t>(size - 1)});
  cmsghdr* rights = CMSG_FIRSTHDR(&packet.header);
  if (rights && rights->cmsg_type == SCM_RIGHTS && rights->cmsg_len == CMSG_LEN(sizeof(int))) {
    int memory = -1;
    std::memcpy(&memory, CMSG_DATA(rights), sizeof memory);
    data = frame::mapShared(Descriptor(memory).get());
  }
  auto parts = data ? frame::split(*data) : std::nullopt;
  if (parts && parts->empty()) parts.reset();
  return Incoming{std::move(parts), fenced != 0};
}

void Wire::updateWatch() {
  if (closed_) unsent_.clear();
  g_source_set_ready_time(source_, held_ && fencesPassed_ > 0 ? 0 : -1);
  int wanted = (closed_ || held_ ? 0 : G_IO_IN) | (unsent_.empty() ? 0 : G_IO_OUT);
  if (wanted == std::exchange(watched_, wanted)) return;
  // Removed rather than emptied, because poll() reports a hang-up whatever it is asked.
  if (watch_) g_source_remove_unix_fd(source_, watch_);
  watch_ = wanted ? g_source_add_unix_fd(source_, socket_.get(), static_cast<GIOCondition>(wanted)) : nullptr;
}

}  // namespace mullion
