import type { AppBridge } from "../bridge/app-bridge.js";
import type { AppMenus } from "../menu/app-menus.js";
import type { SchemeServer } from "../schemes/scheme-server.js";
import type { WindowOptions } from "./options.js";
import type { Permissions } from "./permissions.js";

/** What a window needs of its app. */
export interface WindowHost<Window> {
  name: string;
  icon: Uint8Array | undefined;
  devTools: boolean;
  /** The folder for what the app keeps across runs; undefined when it is ephemeral. */
  dataDir: string | undefined;
  bridge: AppBridge<Window>;
  schemes: SchemeServer;
  menus: AppMenus;
  permissions: Permissions;
  /** For an error in the app's own callback: it goes to `app.on("error")`, or else is an uncaught exception. */
  raise(error: unknown): void;
  /** For the windows that pages open. */
  createWindow(options: WindowOptions): Window;
  closed(window: Window): void;
}
