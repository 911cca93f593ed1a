import { existsSync, statSync, writeSync } from "node:fs";
import { basename, dirname } from "node:path";
import { isProjectFile } from "../../own-package.js";
import { type Launch, REPORTS_FD, type Report } from "../messages.js";

let isConnected = false;

/** Says whether this process is the one that `mullion dev` started. */
export function connect({ parent }: Launch): boolean {
  isConnected = process.ppid === parent;
  return isConnected;
}

/** Synchronous, so that a report gets out even when the app is about to crash. */
export function report(message: Report): void {
  try {
    if (isConnected) writeSync(REPORTS_FD, `${JSON.stringify(message)}\n`);
  } catch {
    // The command is gone, and the app is being ended.
    isConnected = false;
  }
}

export function reportModule(path: string): void {
  if (isProjectFile(path) && existsSync(path)) report({ type: "module", path, modified: statSync(path).mtimeMs });
}

export function reportMissing(path: string): void {
  const folder = dirname(path);
  if (!existsSync(folder)) reportMissing(folder);
  else if (isProjectFile(path))
    report({ type: "missing", folder, name: basename(path), modified: statSync(folder).mtimeMs });
}
