#pragma once

#include <gio/gunixfdlist.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "common/handles.h"

// A frame is what crosses between the addon and the extension: a list of byte strings, text first.
// Layout: the number of parts, the size of each (all native-endian uint64), then the parts.
namespace mullion::frame {

using Parts = std::vector<std::string_view>;

// Names of the WebKitUserMessages.
constexpr char kMessage[] = "mullion.frame";
constexpr char kDocumentMessage[] = "mullion.document";

// Larger frames go through shared memory, which WebKit passes on without copying.
constexpr size_t kInlineLimit = 32 * 1024;

Bytes join(const Parts& parts);

// Nothing if the sizes do not describe exactly these bytes. The result shares their memory.
std::optional<std::vector<Bytes>> split(const Bytes& frame);

Descriptor createSharedMemory();

// Writes the frame and seals the memory, so that the reader can map it without fear of a change.
bool writeShared(int memory, const Parts& parts);

// Nothing unless `memory` is sealed and holds something.
std::optional<Bytes> mapShared(int memory);

// The arguments of a WebKitUserMessage. `parameters` is floating.
struct Packed {
  GVariant* parameters;
  Ref<GUnixFDList> descriptors;
};

struct Unpacked {
  uint32_t document;
  std::vector<Bytes> parts;
};

Packed pack(uint32_t document, const Parts& parts);

// Nothing if the message is not a well-formed frame with at least one part.
std::optional<Unpacked> unpack(GVariant* parameters, GUnixFDList* descriptors);

}  // namespace mullion::frame
