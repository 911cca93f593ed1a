import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the Mullion that this command belongs to. */
export const ownFolder: string = resolve(fileURLToPath(new URL("../..", import.meta.url)));

export function ownPackage(): { version: string; engines: { node: string }; [field: string]: unknown } {
  return JSON.parse(readFileSync(join(ownFolder, "package.json"), "utf8"));
}
