#pragma once

namespace mullion {

// To the page, "u": a number, which the extension sends straight back under the same name.
constexpr char kEchoMessage[] = "mullion-echo";

}  // namespace mullion
