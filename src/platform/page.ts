import { commands, type Id } from "./addon.js";

export type CrashReason = "crashed" | "out-of-memory";

export interface PageCommands {
  /** `load` is the caller's number for this request, which `loadIdle` repeats. */
  pageLoad(window: Id, load: number, url: string): void;
  pageReload(window: Id, load: number, bypassCache: boolean): void;
  pageUrl(window: Id): string;
  pageZoom(window: Id): number;
  pageSetZoom(window: Id, factor: number): void;
  /** Does nothing unless the window has `devTools`. */
  pageOpenDevTools(window: Id): void;
  /** Answers with PNG bytes. */
  pageScreenshot(request: Id, window: Id): void;
}

export interface PageEvents {
  /** A new top-level document has replaced the old one. `status` is 0 where the URL's scheme has none. */
  loadCommitted: { url: string; status: number };
  /** Followed by `loadFinished`. */
  loadFailed: { url: string; reason: string; cancelled: boolean };
  loadFinished: null;
  /** Nothing is loading any more. `load` is the number of the latest request. */
  loadIdle: { load: number; url: string };
  /** The URL changed within the document. */
  pageUrl: string;
  pageTitle: string;
  crashed: CrashReason;
}

export const pages = commands<PageCommands>();
