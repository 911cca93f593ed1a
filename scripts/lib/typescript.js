import { chmodSync, cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { root, run, TSC } from "./run.js";
import { listFiles } from "./stamps.js";

const INJECTED = ".injected.ts";

/**
 * Copies the compiler API that the command reads users' code with, for `import ts from "#typescript"`.
 * As a dependency, its package would put its own `tsc` in place of the one in a user's project.
 */
function vendorCompiler() {
  const wrapper = createRequire(import.meta.url).resolve("@typescript/typescript6");
  const source = dirname(createRequire(wrapper).resolve("@typescript/old"));
  const target = join(root, "dist", "vendor", "typescript");
  const libraries = readdirSync(source).filter((name) => /^lib\b.*\.d\.ts$/.test(name));
  for (const name of [...libraries, "../LICENSE.txt", "../ThirdPartyNoticeText.txt"]) {
    cpSync(join(source, name), join(target, basename(name)));
  }
  cpSync(join(source, "typescript.js"), join(target, "typescript.cjs"));
  // The variable keeps Node from scanning the whole compiler for named exports.
  writeFileSync(join(target, "index.cjs"), 'const ts = require("./typescript.cjs");\nmodule.exports = ts;\n');
}

/** Compiles src/ to dist/, and bundles each `*.injected.ts` into a script whose value is its default export. */
export async function buildTypeScript() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(TSC, []);
  // npm does this when it links the command, but a linked checkout is rebuilt afterwards.
  chmodSync(join(root, "dist", "cli", "main.js"), 0o755);
  vendorCompiler();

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
