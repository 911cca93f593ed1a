import { invalidArgument } from "../protocol/errors.js";
import type { CallBuiltin } from "./builtins.js";
import { sendLargeBodiesBy } from "./uploads/carriage.js";
import { equipDocument } from "./uploads/document.js";

export interface MediaApi {
  /** A URL for the same resource that `<video>` and `<audio>` can play and seek. It lasts as long as this page. */
  mediaUrl(url: string | URL): Promise<string>;
}

export function installSchemes(call: CallBuiltin): MediaApi {
  equipDocument();
  sendLargeBodiesBy((ticket, part) => call("schemes.keepBodyPart", ticket, part));
  return {
    async mediaUrl(url) {
      if (typeof url !== "string" && !(url instanceof URL)) {
        throw invalidArgument("The argument of mediaUrl()", "a string or a URL", url);
      }
      return call("schemes.mediaUrl", new URL(url, document.baseURI).href);
    },
  };
}
