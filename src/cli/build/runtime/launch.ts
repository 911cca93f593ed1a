// The first script of a built executable. Node can run only one embedded CommonJS script, and WebKitGTK can load
// its extension only from a file, so this puts the app on disk and starts it from there.
import { readlinkSync } from "node:fs";
import { runMain } from "node:module";
import { join, resolve } from "node:path";
import { getAsset, getRawAsset } from "node:sea";
import { setBuiltApp } from "../../../platform/built-app.js";
import { messageOf } from "../../../protocol/errors.js";
import { bundlePath, fileAsset, MANIFEST_ASSET, type Manifest } from "./manifest.js";
import { unpack } from "./unpack.js";

/** `fork()` starts this executable again, taking it for Node. */
function forkedScript(): string | undefined {
  const script = process.argv[2];
  if (!process.send || !script) return undefined;
  try {
    return readlinkSync(`/proc/${process.ppid}/exe`) === readlinkSync("/proc/self/exe") ? resolve(script) : undefined;
  } catch {
    return undefined;
  }
}

function unpackOrExit(manifest: Manifest): string {
  try {
    return unpack(manifest, (index) => new Uint8Array(getRawAsset(fileAsset(index)) as ArrayBuffer));
  } catch (error) {
    console.error(`${manifest.name}: ${messageOf(error)}`);
    process.exit(1);
  }
}

const manifest: Manifest = JSON.parse(getAsset(MANIFEST_ASSET, "utf8"));
const folder = unpackOrExit(manifest);
setBuiltApp({ ...manifest.app, roots: manifest.app.roots.map((root) => join(folder, root)) });

const entry = join(folder, manifest.entry);
const forked = forkedScript();
process.argv.splice(1, forked ? 2 : 1, forked ?? entry);
process.setSourceMapsEnabled(true);
runMain(forked && forked !== entry ? forked : bundlePath(entry));
