#pragma once

#include <jsc/jsc.h>

#include <vector>

#include "common/frame.h"

// Frames as the page runtime sees them: the arguments (text, buffers), where buffers is an array of Uint8Array.
namespace mullion {

struct JsFrame {
  Ref<JSCValue> text;
  Ref<JSCValue> buffers;
};

JsFrame toJsFrame(JSCContext* context, const std::vector<Bytes>& parts);

frame::Packed packJsFrame(uint32_t document, JSCValue* text, JSCValue* buffers);

}  // namespace mullion
