import { readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the Mullion that this command belongs to. */
export const ownFolder: string = resolve(fileURLToPath(new URL("../..", import.meta.url)));

/** False for installed packages and for Mullion, which may be linked rather than installed. */
export const isProjectFile = (path: string): boolean =>
  !path.split(sep).includes("node_modules") && !path.startsWith(join(ownFolder, "dist", sep));

export function ownPackage(): { version: string; engines: { node: string }; [field: string]: unknown } {
  return JSON.parse(readFileSync(join(ownFolder, "package.json"), "utf8"));
}
