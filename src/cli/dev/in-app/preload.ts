// Runs in the app's process before its entry, and again in each worker and forked process.
import { createRequire, register } from "node:module";
import { isMainThread } from "node:worker_threads";
import { MullionError } from "../../../protocol/errors.js";
import { reportFailure } from "../../terminal.js";
import { COMPILED_EXTENSIONS, compileForRequire } from "../compile.js";
import type { Launch } from "../messages.js";
import { AppHooks } from "./app-hooks.js";
import { connect, reportModule } from "./reports.js";

type CompilingModule = NodeJS.Module & { _compile(source: string, file: string): void };

/** Node 20 has no other hook for require(). */
function hookRequire(): void {
  const { extensions } = createRequire(import.meta.url);
  for (const extension of COMPILED_EXTENSIONS) {
    extensions[extension] = (module, file) => (module as CompilingModule)._compile(compileForRequire(file), file);
  }
  for (const [extension, load] of Object.entries(extensions)) {
    extensions[extension] = (module, file) => {
      reportModule(file);
      return load?.(module, file);
    };
  }
}

/** The stack of a syntax error would show nothing but the loader. */
function showCompileErrorsPlainly(): void {
  process.on("uncaughtExceptionMonitor", (error: NodeJS.ErrnoException) => {
    if (error?.code !== "COMPILE_FAILED" || process.listenerCount("uncaughtException") > 0) return;
    process.exit(reportFailure(new MullionError(error.code, error.message)));
  });
}

const launch: Launch = JSON.parse(new URL(import.meta.url).searchParams.get("launch") ?? "{}");
if (connect(launch) && isMainThread) {
  Object.defineProperty(globalThis, Symbol.for("mullion.dev"), { value: new AppHooks(launch) });
  showCompileErrorsPlainly();
}
hookRequire();
register("./module-hooks.js", import.meta.url, { data: launch });
