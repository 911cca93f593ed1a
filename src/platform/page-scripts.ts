import { commands, type Id } from "./addon.js";

export interface PageScriptCommands {
  /** Replaces the scripts that run in each new top-level document, after `preload` and before the page's own. */
  pageSetScripts(window: Id, sources: readonly string[]): void;
}

export const pageScripts = commands<PageScriptCommands>();
