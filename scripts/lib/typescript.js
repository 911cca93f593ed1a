import { chmodSync, existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { root, run, TSC } from "./run.js";
import { listFiles } from "./stamps.js";

const INJECTED = ".injected.ts";

/** Compiles src/ to dist/, and bundles each `*.injected.ts` into a script whose value is its default export. */
export async function buildTypeScript() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(TSC, []);
  // npm does this when it links the command, but a linked checkout is rebuilt afterwards.
  const command = join(root, "dist", "cli", "main.js");
  if (existsSync(command)) chmodSync(command, 0o755);

  const { build } = await import("esbuild");
  const scripts = listFiles(["src"]).filter((file) => file.endsWith(INJECTED));
  await build({
    absWorkingDir: root,
    entryPoints: scripts.map((file) => ({ in: file, out: basename(file, INJECTED) })),
    outdir: "dist/injected",
    bundle: true,
    minify: true,
    target: "safari16",
    format: "iife",
    globalName: "script",
    banner: { js: "(() => {" },
    footer: { js: "return script.default; })()" },
    logLevel: "warning",
  });
}
