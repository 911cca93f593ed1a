import type { WindowOptions } from "../window/options.js";
import type { App } from "./app.js";
import type { AppOptions } from "./options.js";

export function appOptions(options: AppOptions): AppOptions {
  return options;
}

export function windowOptions(options: WindowOptions): WindowOptions {
  return options;
}

export function attach(_app: App): void {}
