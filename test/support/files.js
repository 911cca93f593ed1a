import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

/** A new folder that holds `files`, given as contents by relative path. It goes with the file's desktop session. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(process.env.XDG_CACHE_HOME, "files-"));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}
