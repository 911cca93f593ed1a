import type { AppWindow } from "../window/app-window.js";

/** What the desktop features need of the app. */
export interface DesktopHost {
  name: string;
  icon: Uint8Array | undefined;
  focusedWindow(): AppWindow | undefined;
  /** Throws if the app has quit or there is no display. */
  ensureEngine(): void;
  /** Starts the engine, and keeps the process alive until the returned function is called or the app quits. */
  hold(onQuit: () => void): () => void;
}
