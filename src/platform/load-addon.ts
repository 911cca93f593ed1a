import { existsSync } from "node:fs";
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { MullionError, messageOf } from "../protocol/errors.js";
import { builtApp } from "./built-app.js";
import { ADDON, nativeFolder } from "./resources.js";

const INSTALL_ENGINE =
  "Install WebKitGTK 2.40 or later: `sudo apt install libwebkit2gtk-4.1-0` on Debian and Ubuntu, " +
  "`sudo dnf install webkit2gtk4.1` on Fedora, `sudo pacman -S webkit2gtk-4.1` on Arch.";
const REBUILD = "Build it for this system with `npm rebuild mullion --ignore-scripts=false`.";
const NEWER_SYSTEM = "Run the app on a system at least as new as the one that it was built on.";

export function checkHost(): void {
  if (process.platform !== "linux") {
    throw new MullionError(
      "UNSUPPORTED_PLATFORM",
      `Mullion does not support ${process.platform}. Run the app on Linux, the only supported system.`,
    );
  }
  if (!isMainThread) {
    throw new MullionError(
      "WORKER_THREAD",
      "Windows cannot be opened from a worker thread. Create the App on the main thread and post messages to it.",
    );
  }
}

function loadFailure(cause: unknown): MullionError {
  const reason = messageOf(cause);
  const library = /(lib\S+): cannot open shared object file/.exec(reason)?.[1];
  if (library) {
    const message = `The system library ${library} is missing. ${INSTALL_ENGINE}`;
    return new MullionError("MISSING_LIBRARY", message, { cause });
  }
  const symbol = /undefined symbol: ((?:webkit|jsc)_\w+)/.exec(reason)?.[1];
  if (symbol) {
    const message = `The system's WebKitGTK is too old: it lacks ${symbol}. ${INSTALL_ENGINE}`;
    return new MullionError("MISSING_LIBRARY", message, { cause });
  }
  const message = `The native addon cannot be loaded (${reason}). ${builtApp() ? NEWER_SYSTEM : REBUILD}`;
  return new MullionError("ADDON_UNAVAILABLE", message, { cause });
}

export function loadAddon(): object {
  checkHost();
  const path = join(nativeFolder(), ADDON);
  if (!existsSync(path)) throw new MullionError("ADDON_UNAVAILABLE", `The native addon ${path} is missing. ${REBUILD}`);
  const addon = { exports: {} };
  try {
    process.dlopen(addon, path);
  } catch (cause) {
    throw loadFailure(cause);
  }
  return addon.exports;
}
