import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Everything that Mullion reads from its own package is found here.
const packageFolder = (): string => fileURLToPath(new URL("../..", import.meta.url));
const scriptFolder = (): string => join(packageFolder(), "dist", "injected");

/** Holds `mullion.node` and the folder `extension`. */
export function nativeFolder(): string {
  return process.env.MULLION_NATIVE_DIR ?? join(packageFolder(), "build", "Release");
}

/** The bundle of `<name>.injected.ts`: an expression whose value is that file's default export. */
export function injectedScript(name: string): string {
  return readFileSync(join(scriptFolder(), `${name}.js`), "utf8");
}
