import { chmod, copyFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { MullionError } from "../../protocol/errors.js";
import { runProgram } from "../processes.js";
import { type NodeBinary, SEA_FUSE } from "./node-binary.js";
import { shownSize } from "./paths.js";
import { fileAsset, MANIFEST_ASSET, type Manifest } from "./runtime/manifest.js";
import type { Layout } from "./tree.js";

/** postject edits the executable in WebAssembly's memory, and runs out of it somewhere beyond this. */
const MOST_BYTES = 1e12;

export function manifestOf(layout: Layout, name: string, entry: string, app: Manifest["app"]): Manifest {
  const { base, digest, files, folders, links } = layout;
  const roots = app.roots.map((root) => relative(base, root));
  return { name, digest, app: { ...app, roots }, entry: relative(base, entry), files, folders, links };
}

/** Writes what `node --experimental-sea-config sea.json` reads. */
async function writeSeaInputs(manifest: Manifest, contents: Layout["contents"], folder: string): Promise<void> {
  await esbuild.build({
    entryPoints: [fileURLToPath(new URL("runtime/launch.js", import.meta.url))],
    outfile: join(folder, "launch.cjs"),
    bundle: true,
    minifyWhitespace: true,
    platform: "node",
    format: "cjs",
    logLevel: "silent",
  });
  await writeFile(join(folder, MANIFEST_ASSET), JSON.stringify(manifest));
  const assets: Record<string, string> = { [MANIFEST_ASSET]: MANIFEST_ASSET };
  for (const [index, source] of contents.entries()) {
    const name = fileAsset(index);
    assets[name] = typeof source === "string" ? source : name;
    if (typeof source !== "string") await writeFile(join(folder, name), source);
  }
  const config = { main: "launch.cjs", output: "sea.blob", disableExperimentalSEAWarning: true, assets };
  await writeFile(join(folder, "sea.json"), JSON.stringify(config));
}

/** Makes a copy of Node that holds the app, in the scratch folder, and returns its path. */
export async function makeExecutable(
  node: NodeBinary,
  manifest: Manifest,
  contents: Layout["contents"],
  scratch: string,
): Promise<string> {
  const bytes = manifest.files.reduce((sum, { size }) => sum + size, 0);
  if (bytes > MOST_BYTES) {
    throw new MullionError(
      "BUILD_FAILED",
      `The app's files take ${shownSize(bytes)}, and an executable holds at most ${shownSize(MOST_BYTES)}. ` +
        'List large ones under "mullion.build.exclude", and ship them beside it.',
    );
  }
  await writeSeaInputs(manifest, contents, scratch);
  await runProgram(node.path, ["--experimental-sea-config", "sea.json"], { cwd: scratch });

  const executable = join(scratch, "executable");
  await copyFile(node.path, executable);
  await chmod(executable, 0o755);
  // In a process of its own, as it blocks for seconds and prints warnings that do not matter.
  const postject = createRequire(import.meta.url).resolve("postject/dist/cli.js");
  const args = [postject, executable, "NODE_SEA_BLOB", "sea.blob", "--sentinel-fuse", SEA_FUSE];
  await runProgram(process.execPath, args, { cwd: scratch, name: "postject" });
  return executable;
}
