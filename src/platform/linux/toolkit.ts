import { readFileSync } from "node:fs";

/** Whether this process has loaded GTK, which from then on cannot change its display or do without it. */
export function isToolkitLoaded(): boolean {
  return readFileSync("/proc/self/maps", "utf8").includes("/libgtk-3.so");
}
