export { type VirtualDisplay, type VirtualDisplayOptions, virtualDisplay } from "./virtual-display.js";
