#pragma once

#include <webkit2/webkit-web-extension.h>

namespace mullion {

// Sends each kEchoMessage back, which tells the addon that all earlier messages have arrived.
void answerEchoes(WebKitWebPage* page);

}  // namespace mullion
