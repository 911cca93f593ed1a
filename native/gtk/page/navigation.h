#pragma once

#include "common/messages.h"
#include "gtk/window/window.h"

namespace mullion {

using navigation::kPrivateWorld;

// Presses of keys and buttons in all windows.
uint32_t inputCount();

// Whether the top frame has started a load that has not replaced its document yet.
bool topAwaitsResponse(Window& window);

// The status of the response to the top frame's latest load, or 0 if it has had none.
unsigned topResponseStatus(Window& window);

// Whether that response is a file to save rather than a page.
bool isTopResponseFile(Window& window);

// Call it with the headers of a scheme's response to that load, which the engine does not pass on.
void noteTopResponseHeaders(Window& window, SoupMessageHeaders* headers);

}  // namespace mullion
