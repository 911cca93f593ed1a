import { aListOf, aLocation, aString, check, checkOptions } from "../common/validate.js";
import { openWithDefaultProgram } from "../platform/desktop.js";
import { describe, invalidArgument, MullionError } from "../protocol/errors.js";

export interface OpenExternalOptions {
  /** Schemes to allow besides `http`, `https` and `mailto`, such as `["file"]`. */
  allowSchemes?: readonly string[];
}

const SAFE_SCHEMES = ["http", "https", "mailto"];

/** Opens a URL in the user's default program for it. Other schemes can start programs, so they need allowing. */
export async function openExternal(location: string | URL, options: OpenExternalOptions = {}): Promise<void> {
  check("The URL to open", location, aLocation);
  checkOptions("openExternal()", options, { allowSchemes: aListOf("scheme names", aString) });
  if (!URL.canParse(String(location))) throw invalidArgument("The URL to open", "an absolute URL", location);
  const url = new URL(location);
  const scheme = url.protocol.slice(0, -1);
  const allowed = [...SAFE_SCHEMES, ...(options.allowSchemes ?? [])];
  if (!allowed.some((name) => name.toLowerCase().replace(/:$/, "") === scheme)) {
    throw new MullionError(
      "SCHEME_NOT_ALLOWED",
      `${describe(url.href)} was not opened, as only ${allowed.join(", ")} are allowed. ` +
        `If the URL can be trusted, pass { allowSchemes: ["${scheme}"] } to openExternal().`,
    );
  }
  // A parsed URL starts with its scheme, so it cannot pass for an option. Some openers split at spaces.
  await openWithDefaultProgram(url.href.replaceAll(" ", "%20"));
}
