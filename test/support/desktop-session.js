// Gives each end-to-end file a display, window manager, session bus and home folders of its own.
// They end with the file's process, which could not outlive its display.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { virtualDisplay } from "mullion/testing";

await virtualDisplay({ force: true, windowManager: true });

for (const kind of ["DATA", "CACHE", "CONFIG", "STATE"]) {
  const folder = join(process.env.XDG_RUNTIME_DIR, kind.toLowerCase());
  mkdirSync(folder);
  process.env[`XDG_${kind}_HOME`] = folder;
}
process.env.LC_ALL = "C.UTF-8";
