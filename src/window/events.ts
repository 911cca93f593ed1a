import type { CrashReason } from "../platform/page.js";
import type { ConsoleLevel } from "../protocol/messages.js";

export interface ConsoleMessage {
  level: ConsoleLevel;
  /** The arguments as one line of text. Uncaught errors arrive here too, at the level `error`. */
  message: string;
}

/** The arguments of each of a window's events. */
export interface WindowEvents {
  /** A document has finished loading. */
  load: [url: string];
  /** The URL has changed, with or without a new document. */
  navigate: [url: string];
  /** The page's `<title>` has changed. */
  title: [title: string];
  console: [message: ConsoleMessage];
  /** The page's process has died. `reload()` starts a new one. */
  crashed: [details: { reason: CrashReason }];
  closed: [];
}

export const WINDOW_EVENTS: (keyof WindowEvents)[] = ["load", "navigate", "title", "console", "crashed", "closed"];
