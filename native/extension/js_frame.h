#pragma once

#include <jsc/jsc.h>

#include <vector>

#include "common/frame.h"

// Frames as the page runtime sees them.
namespace mullion {

struct JsFrame {
  Ref<JSCValue> text;
  // An array of Uint8Arrays and strings, or undefined.
  Ref<JSCValue> buffers;
};

JsFrame toJsFrame(JSCContext* context, const std::vector<Bytes>& parts);

// `buffers` is a BufferReader, or false.
frame::Writer fromJsFrame(JSCValue* text, JSCValue* buffers);

}  // namespace mullion
