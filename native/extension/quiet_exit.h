#pragma once

namespace mullion {

// The engine ends a web process's D-Bus proxy as soon as its window closes. If that is soon after the start, the
// process complains of it on the app's stderr. This drops those complaints.
void quietClosedBusWarnings();

}  // namespace mullion
