#pragma once

#include <glib-object.h>
#include <unistd.h>

#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace mullion {

template <auto Free>
struct FreeWith {
  template <typename T>
  void operator()(T* pointer) const {
    Free(pointer);
  }
};

// Sole owner of a C value that `Free` releases.
template <typename T, auto Free>
using Owned = std::unique_ptr<T, FreeWith<Free>>;

// One reference to a GObject. Construct it from a "transfer full" result; use retain() for a borrowed one.
template <typename T>
using Ref = Owned<T, g_object_unref>;

template <typename T>
Ref<T> retain(T* object) {
  return Ref<T>(static_cast<T*>(g_object_ref_sink(object)));
}

using OwnedText = Owned<char, g_free>;

inline std::string textOrEmpty(const char* text) { return text ? text : ""; }

// Receives the GError of a GLib call.
class ErrorSlot {
 public:
  ErrorSlot() = default;
  ErrorSlot(const ErrorSlot&) = delete;
  ErrorSlot& operator=(const ErrorSlot&) = delete;
  ~ErrorSlot() { g_clear_error(&error_); }

  GError** out() { return &error_; }
  const GError* get() const { return error_; }
  std::string message() const { return error_ ? error_->message : "unknown error"; }

 private:
  GError* error_ = nullptr;
};

class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(other.release()) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() {
    if (fd_ >= 0) close(fd_);
  }

  int get() const { return fd_; }
  int release() { return std::exchange(fd_, -1); }
  explicit operator bool() const { return fd_ >= 0; }

 private:
  int fd_ = -1;
};

// Immutable bytes; copies share the memory.
class Bytes {
 public:
  explicit Bytes(GBytes* adopted) : bytes_(adopted, g_bytes_unref) {}
  static Bytes copyOf(std::string_view data) { return Bytes(g_bytes_new(data.data(), data.size())); }

  GBytes* get() const { return bytes_.get(); }
  Bytes slice(size_t offset, size_t size) const { return Bytes(g_bytes_new_from_bytes(get(), offset, size)); }
  std::string_view view() const {
    gsize size = 0;
    const void* data = g_bytes_get_data(get(), &size);
    return size ? std::string_view(static_cast<const char*>(data), size) : std::string_view("");
  }

 private:
  std::shared_ptr<GBytes> bytes_;
};

// g_signal_connect for a lambda without captures. The macro cannot take one: its parameters' commas split it.
template <typename Handler>
gulong connectSignal(void* instance, const char* signal, void* data, Handler handler) {
  return g_signal_connect(instance, signal, reinterpret_cast<GCallback>(+handler), data);
}

}  // namespace mullion
