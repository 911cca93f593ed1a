#pragma once

#include <webkit2/webkit-web-extension.h>

namespace mullion {

// Attaches to each context menu, as JSON, what only the page can tell about the element under it.
void describeContextMenus(WebKitWebPage* page);

}  // namespace mullion
