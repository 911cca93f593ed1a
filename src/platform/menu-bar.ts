import type { Id } from "./addon.js";

export interface MenuBarEvents {
  /** The menu below this item of the window's bar has opened. */
  menuOpened: Id;
}
