#pragma once

#include <webkit2/webkit-web-extension.h>

namespace mullion {

// Stops the top frame from requesting the URLs that the addon allows to subframes only.
void guardTopNavigation(WebKitWebPage* page);

}  // namespace mullion
