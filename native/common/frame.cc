#include "common/frame.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <cerrno>
#include <cstring>

namespace mullion::frame {
namespace {

constexpr int kSeals = F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_WRITE;
constexpr size_t kWord = sizeof(uint64_t);

std::string headerOf(const Parts& parts) {
  std::vector<uint64_t> words{parts.size()};
  for (auto part : parts) words.push_back(part.size());
  return std::string(reinterpret_cast<const char*>(words.data()), words.size() * kWord);
}

size_t sizeOf(const Parts& parts) {
  size_t size = (parts.size() + 1) * kWord;
  for (auto part : parts) size += part.size();
  return size;
}

uint64_t wordAt(std::string_view data, size_t index) {
  uint64_t word;
  std::memcpy(&word, data.data() + index * kWord, kWord);
  return word;
}

bool writeAll(int fd, std::string_view data) {
  while (!data.empty()) {
    ssize_t written = write(fd, data.data(), data.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) data.remove_prefix(written);
  }
  return true;
}

GVariant* parametersOf(uint32_t document, const Bytes& inlined) {
  return g_variant_new("(u@ay)", document, g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, inlined.get(), TRUE));
}

}  // namespace

Bytes join(const Parts& parts) {
  size_t size = sizeOf(parts);
  char* start = static_cast<char*>(g_malloc(size));
  std::string header = headerOf(parts);
  char* next = start + header.copy(start, header.size());
  for (auto part : parts) next += part.copy(next, part.size());
  return Bytes(g_bytes_new_take(start, size));
}

std::optional<std::vector<Bytes>> split(const Bytes& frame) {
  std::string_view data = frame.view();
  if (data.size() < kWord) return std::nullopt;
  uint64_t count = wordAt(data, 0);
  if (count >= data.size() / kWord) return std::nullopt;

  std::vector<Bytes> parts;
  size_t offset = (count + 1) * kWord;
  for (size_t index = 1; index <= count; index++) {
    uint64_t size = wordAt(data, index);
    if (size > data.size() - offset) return std::nullopt;
    parts.push_back(frame.slice(offset, size));
    offset += size;
  }
  if (offset != data.size()) return std::nullopt;
  return parts;
}

Descriptor createSharedMemory() { return Descriptor(memfd_create("mullion-frame", MFD_CLOEXEC | MFD_ALLOW_SEALING)); }

bool writeShared(int memory, const Parts& parts) {
  // Only shared memory has seals. Anything else that a peer passed might block the write.
  if (fcntl(memory, F_GET_SEALS) < 0 || !writeAll(memory, headerOf(parts))) return false;
  for (auto part : parts) {
    if (!writeAll(memory, part)) return false;
  }
  return fcntl(memory, F_ADD_SEALS, kSeals) == 0;
}

std::optional<Bytes> mapShared(int memory) {
  int seals = fcntl(memory, F_GET_SEALS);
  if (seals < 0 || (seals & kSeals) != kSeals) return std::nullopt;
  Owned<GMappedFile, g_mapped_file_unref> file(g_mapped_file_new_from_fd(memory, FALSE, nullptr));
  if (!file || g_mapped_file_get_length(file.get()) == 0) return std::nullopt;
  return Bytes(g_mapped_file_get_bytes(file.get()));
}

Packed pack(uint32_t document, const Parts& parts) {
  if (sizeOf(parts) > kInlineLimit) {
    Descriptor memory = createSharedMemory();
    if (memory && writeShared(memory.get(), parts)) {
      int fd = memory.release();
      return {parametersOf(document, Bytes::copyOf("")), Ref<GUnixFDList>(g_unix_fd_list_new_from_array(&fd, 1))};
    }
  }
  return {parametersOf(document, join(parts)), nullptr};
}

std::optional<Unpacked> unpack(GVariant* parameters, GUnixFDList* descriptors) {
  if (!parameters || !g_variant_is_of_type(parameters, G_VARIANT_TYPE("(uay)"))) return std::nullopt;
  uint32_t document = 0;
  GVariant* inlined = nullptr;
  g_variant_get(parameters, "(u@ay)", &document, &inlined);
  std::optional<Bytes> data = Bytes(g_variant_get_data_as_bytes(inlined));
  g_variant_unref(inlined);

  if (descriptors && g_unix_fd_list_get_length(descriptors) == 1) {
    data = mapShared(g_unix_fd_list_peek_fds(descriptors, nullptr)[0]);
  }
  auto parts = data ? split(*data) : std::nullopt;
  if (!parts || parts->empty()) return std::nullopt;
  return Unpacked{document, std::move(*parts)};
}

}  // namespace mullion::frame
