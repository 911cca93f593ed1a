import type { EventSource } from "../common/emitter.js";
import type { Position, Size } from "./frame.js";
import type { RefusedCertificate } from "./network.js";

export type CrashReason = "crashed" | "out-of-memory";

/** As in the web's Permissions API. */
export type PermissionName =
  "camera" | "microphone" | "display-capture" | "geolocation" | "notifications" | "clipboard-read";

export interface PdfLayout {
  /** A name of the standard PWG 5101.1. Default: the usual size in the user's locale. */
  paper: string | undefined;
  landscape: boolean;
}

export interface PageEvents {
  /** The new document's URL, from an engine on which that can run before its `committed`. */
  committing: string;
  /**
   * A new top-level document has replaced the old one. `status` is 0 where the URL's scheme has none.
   * `isRequested` says that the latest `load`, `reload` or `go` has led to it.
   */
  committed: { url: string; status: number; isRequested: boolean };
  /** The URL has changed within the document. */
  movedWithin: string;
  /** The document has had its `load` event. */
  loaded: null;
  /** A load has failed, and not by giving way to another. */
  failed: { url: string; reason: string; certificate?: RefusedCertificate };
  /** The entry that the latest `go` was for has left the history, as a newer page took its place. `idle` follows. */
  stepLost: null;
  /** Nothing is loading any more. `endsRequest` says that the latest `load`, `reload` or `go` is over. */
  idle: { endsRequest: boolean };
  /** A request of any frame or worker has failed, and not by being cancelled. Only after `watchResources`. */
  resourceFailed: { url: string; status: number } | { url: string; reason: string };
  title: string;
  crashed: CrashReason;
  /**
   * To be granted or refused as a whole. `isGrantedByDefault` is for a trusted page, or a frame of its origin, that
   * reads the clipboard just after the user's click or key.
   */
  permissionRequested: { names: PermissionName[]; isGrantedByDefault?: boolean; answer(granted: boolean): void };
  /** By another program, at this point in CSS pixels. Before anything that the page sends from its own `drop` event. */
  filesDropped: { paths: string[]; x: number; y: number };
  /** The page wants to be printed, and the engine has not seen to that itself. */
  printRequested: null;
  /** The engine has, and failed. */
  printFailed: string;
  /** In a pop-up, the origin that its blank document has from its opener. It precedes that document's requests. */
  blankOrigin: string;
  /** In a pop-up: `resizeTo`, `moveTo` and their like. */
  boundsRequested: { size: Size; position: Position | null };
  /** In a pop-up: `focus()`, or an `open()` that names it. */
  focusRequested: null;
}

/**
 * What a window shows. Its promises reject if the page crashes or the window closes. A trusted page, and a frame of its
 * origin, finds what the user drops or pastes among the event's `files` and `items`.
 */
export interface Page extends EventSource<PageEvents> {
  /**
   * This and the next two replace any request that is not over yet. In a pop-up the first call has the pop-up's URL,
   * and lets the load that its opener began go on.
   */
  load(url: string): void;
  reload(ignoreCache: boolean): void;
  /** `step` is -1 for back and 1 for forward. */
  go(step: number): void;
  /** The URL that `go` would load, or "" if the history ends before it. */
  historyUrl(step: number): string;
  url(): string;
  zoom(): number;
  setZoom(factor: number): void;
  /** Replaces the scripts that run in each new top-level document, after `preload` and before the page's own. */
  setScripts(sources: readonly string[]): void;
  /** What a module throws after a top-level `await` is lost, if a `<script>` has started it. */
  readonly discardsErrorsAfterAwait?: boolean;
  /** Starts `resourceFailed`, for good. Without it, the console tells only of the scripts and styles in the document. */
  watchResources?(): void;
  /** Does nothing unless the window has `devTools`. */
  openDevTools(): void;
  /** PNG bytes. */
  screenshot(): Promise<Buffer>;
  /** Shows the print dialog, and resolves with false if the user cancels. One job runs at a time. */
  print(): Promise<boolean>;
  printToPdf(path: string, layout: PdfLayout): Promise<void>;
}
