export type { MouseButton } from "../platform/input.js";
export { type Driver, drive } from "./driver.js";
export type { ClickOptions, FindOptions, TimeoutOptions, TypeOptions, WaitOptions } from "./options.js";
export { type VirtualDisplay, type VirtualDisplayOptions, virtualDisplay } from "./virtual-display.js";
