import type { CallBuiltin } from "./builtins.js";

export interface MediaApi {
  /** A URL for the same resource that `<video>` and `<audio>` can play and seek. */
  mediaUrl(url: string | URL): Promise<string>;
}

export function installSchemes(call: CallBuiltin): MediaApi {
  return { mediaUrl: (url) => call("schemes.mediaUrl", new URL(url, document.baseURI).href) };
}
