export type { Position, Size } from "../platform/window.js";
export type { AppWindow } from "./app-window.js";
export { type CallContext, currentCall } from "./current-call.js";
export type { ConsoleMessage, WindowEvents } from "./events.js";
export type { WindowOptions } from "./options.js";
