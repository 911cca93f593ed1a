#pragma once

#include <functional>

#include "gtk/window.h"

namespace mullion {

// Runs `change`, which adds, alters or removes a bar in the window's layout, and keeps the content's size.
void changeBars(Window& window, const std::function<void()>& change);

}  // namespace mullion
