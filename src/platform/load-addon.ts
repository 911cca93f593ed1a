import { existsSync } from "node:fs";
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { MullionError, messageOf } from "../protocol/errors.js";
import { nativeFolder } from "./resources.js";

const INSTALL_ENGINE =
  "Install WebKitGTK 2.40 or later: `sudo apt install libwebkit2gtk-4.1-0` on Debian and Ubuntu, " +
  "`sudo dnf install webkit2gtk4.1` on Fedora, `sudo pacman -S webkit2gtk-4.1` on Arch.";
const REBUILD = "Build it with `npm rebuild mullion`.";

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

export function loadAddon(): object {
  checkHost();
  const path = join(nativeFolder(), "mullion.node");
  if (!existsSync(path)) throw new MullionError("ADDON_UNAVAILABLE", `The native addon ${path} is missing. ${REBUILD}`);
  const addon = { exports: {} };
  try {
    process.dlopen(addon, path);
  } catch (cause) {
    const library = /(\S+): cannot open shared object file/.exec(messageOf(cause))?.[1];
    throw library
      ? new MullionError("MISSING_LIBRARY", `The system library ${library} is missing. ${INSTALL_ENGINE}`, { cause })
      : new MullionError("ADDON_UNAVAILABLE", `The native addon cannot be loaded (${messageOf(cause)}). ${REBUILD}`, {
          cause,
        });
  }
  return addon.exports;
}
