import type { CallBuiltin } from "./builtins.js";

/** The page's control of its own window. */
export interface PageWindow {
  /** Closes the window unless Node's `onBeforeClose` vetoes. */
  close(): Promise<void>;
  setTitle(title: string): Promise<void>;
}

export function installWindow(call: CallBuiltin): PageWindow {
  return {
    close: () => call("window.close"),
    setTitle: (title) => call("window.setTitle", title),
  };
}
