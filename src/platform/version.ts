import { commands } from "./addon.js";

/** The version of the system's web engine. It loads the addon, but needs no display. */
export const engineVersion = (): string => commands<{ engineVersion(): string }>().engineVersion();
