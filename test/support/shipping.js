import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { folderWith, projectRoot } from "./files.js";

/** Runs a program to its end, and resolves with `{ code, signal, stdout, stderr }`. Usable in `beforeAll`. */
export function run(command, args, { env, ...options } = {}) {
  // What the npm that runs the tests hands down would steer the ones that the tests run.
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(cache|registry|userconfig)$)/.test(name),
  );
  return new Promise((resolve) => {
    const settings = { env: { ...Object.fromEntries(own), ...env }, timeout: 600_000, ...options };
    execFile(command, args, settings, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, signal: error?.signal ?? null, stdout, stderr }),
    );
  });
}

/** Like `run`, but fails unless the program succeeds, and resolves with its output. */
export async function succeed(command, args, options) {
  const { code, signal, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code ?? signal}:\n${stdout}${stderr}`);
  return stdout;
}

export const npm = (args, options) => succeed("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], options);

/** The official binary of a major version of Node. Each has a folder of its own, so that it shadows no `node`. */
export async function nodeOfVersion(major) {
  const folder = join(projectRoot, "node_modules", ".cache", `node-${major}`);
  const name = `node-linux-${process.arch}`;
  const binary = join(folder, "node_modules", name, "bin", "node");
  if (existsSync(binary)) return binary;

  // Another test file may want the same one now, so the folder appears whole or not at all.
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    await npm(["install", "--prefix", draft, "--no-save", "--no-bin-links", "--ignore-scripts", `${name}@${major}`]);
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(binary)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return binary;
}

/** A project that depends on this checkout. */
export function linkedProject(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(projectRoot, join(folder, "node_modules", "mullion"));
  return folder;
}

/** Compiles C to a shared library. The tests' compiler is the one that the addon needs anyway. */
export function compileLibrary(source, output, flags = []) {
  const file = join(folderWith({ "library.c": source }), "library.c");
  const headers = join(process.execPath, "..", "..", "include", "node");
  const includes = [headers, join(projectRoot, "node_modules", "node-api-headers", "include")].map(
    (path) => `-I${path}`,
  );
  return succeed("gcc", ["-shared", "-fPIC", ...includes, file, "-o", output, ...flags]);
}
