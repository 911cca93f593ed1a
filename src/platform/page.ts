import { commands, type Id } from "./addon.js";

export type CrashReason = "crashed" | "out-of-memory";

/** As in the web's Permissions API. */
export type PermissionName =
  "camera" | "microphone" | "display-capture" | "geolocation" | "notifications" | "clipboard-read";

export interface PageCommands {
  /** `load` is the caller's number for this request, which `loadIdle` repeats. Returns the engine's spelling of the URL. */
  pageLoad(window: Id, load: number, url: string): string;
  pageReload(window: Id, load: number, bypassCache: boolean): void;
  /** `step` is -1 for back and 1 for forward. */
  pageGo(window: Id, load: number, step: number): void;
  /** The URL that `pageGo` would load, or "" if the history ends before it. */
  pageHistoryUrl(window: Id, step: number): string;
  pageAnswerPermission(window: Id, request: number, granted: boolean): void;
  pageUrl(window: Id): string;
  pageZoom(window: Id): number;
  pageSetZoom(window: Id, factor: number): void;
  /** Does nothing unless the window has `devTools`. */
  pageOpenDevTools(window: Id): void;
  /** Answers with PNG bytes. */
  pageScreenshot(request: Id, window: Id): void;
}

export interface PageEvents {
  /** The top frame has begun to fetch a new document. */
  loadStarted: null;
  /** A new top-level document has replaced the old one. `status` is 0 where the URL's scheme has none. */
  loadCommitted: { url: string; status: number };
  /** Followed by `loadFinished`. */
  loadFailed: { url: string; reason: string; cancelled: boolean; isDownload: boolean };
  loadFinished: null;
  /** Nothing is loading any more. `load` is the number of the latest request. */
  loadIdle: { load: number; url: string };
  /** The URL changed within the document. */
  pageUrl: string;
  pageTitle: string;
  crashed: CrashReason;
  /** To be granted or refused as a whole. */
  permissionRequested: { request: number; names: PermissionName[] };
  /** By another program, at this point in CSS pixels. */
  dropped: { urls: string[]; x: number; y: number };
}

export const pages = commands<PageCommands>();
