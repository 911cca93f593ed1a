import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtApp } from "./built-app.js";

// Everything that Mullion reads from its own package is found here. `mullion build` embeds the same files.
const packageFolder = (): string => fileURLToPath(new URL("../..", import.meta.url));

export const ADDON = "mullion.node";
export const EXTENSION = "extension/mullion_extension.so";

export const scriptFolder = (root = packageFolder()): string => join(root, "dist", "injected");
export const compiledFolder = (root = packageFolder()): string => join(root, "build", "Release");

/** Holds the addon and the extension: those compiled on this system if there are any, or else the prebuilt ones. */
export function nativeFolder(root = packageFolder()): string {
  if (process.env.MULLION_NATIVE_DIR && !builtApp()) return process.env.MULLION_NATIVE_DIR;
  const folders = [compiledFolder(root), join(root, "prebuilds", `${process.platform}-${process.arch}`)];
  return folders.find((folder) => existsSync(join(folder, ADDON))) ?? compiledFolder(root);
}

/** The bundle of `<name>.injected.ts`: an expression whose value is that file's default export. */
export function injectedScript(name: string): string {
  return readFileSync(join(scriptFolder(), `${name}.js`), "utf8");
}
