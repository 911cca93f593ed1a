#pragma once

// The messages by which the addon and the extension catch a navigation of the top frame.
namespace mullion::navigation {

// To the page, "(sb)": whether the URL that a frame is about to load is to be stopped if that frame is the top one.
constexpr char kExpect[] = "mullion-expect-navigation";

// To the view, "s": the top frame was about to request this URL, and has not.
constexpr char kStopped[] = "mullion-navigation-stopped";

// What the top frame requests instead, which fails at once. Cancelling would replace the page with an empty one.
constexpr char kNowhere[] = "mullion-stopped:";

}  // namespace mullion::navigation
