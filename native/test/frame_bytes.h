#pragma once

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/mman.h>

#include <string>
#include <vector>

#include "common/frame.h"

namespace mullion::test {

using Texts = std::vector<std::string>;

constexpr int kAllSeals = F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_WRITE;

// No two nearby pages are alike, so a misplaced piece shows.
inline std::string patternOf(size_t size) {
  std::string bytes(size, '\0');
  for (size_t index = 0; index < size; index++) bytes[index] = static_cast<char>(index % 251);
  return bytes;
}

inline std::optional<Texts> textsOf(const std::optional<std::vector<Bytes>>& parts) {
  if (!parts) return std::nullopt;
  Texts texts;
  for (const Bytes& part : *parts) texts.emplace_back(part.view());
  return texts;
}

inline frame::Writer writerOf(const Texts& texts) { return frame::Writer::of({texts.begin(), texts.end()}); }

// Shared memory as a peer might hand it over.
inline Descriptor memoryWith(std::string_view bytes, int seals) {
  Descriptor memory(memfd_create("test", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  REQUIRE(write(memory.get(), bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size()));
  REQUIRE(fcntl(memory.get(), F_ADD_SEALS, seals) == 0);
  return memory;
}

}  // namespace mullion::test
