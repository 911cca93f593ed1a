// Node runs these on a thread of its own, for each `import` in the app.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { dirname, extname, isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { COMPILED_EXTENSIONS, compile, resolveLikeBundler } from "../compile.js";
import type { Launch } from "../messages.js";
import { connect, reportMissing, reportModule } from "./reports.js";

const NOT_FOUND = ["ERR_MODULE_NOT_FOUND", "ERR_UNSUPPORTED_DIR_IMPORT"];

export const initialize: InitializeHook<Launch> = (launch) => void connect(launch);

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!NOT_FOUND.includes((error as NodeJS.ErrnoException).code ?? "") || !parentURL?.startsWith("file:"))
      throw error;
    const url = /^(\.{0,2}\/|file:)/.test(specifier) ? new URL(specifier, parentURL) : undefined;
    const path = url && fileURLToPath(url);
    const found = await resolveLikeBundler(path ?? specifier, dirname(fileURLToPath(parentURL)));
    if (found && isAbsolute(found)) return next(pathToFileURL(found).href + (url?.search ?? ""), context);
    if (path) reportMissing(path);
    throw error;
  }
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:")) return next(url, context);
  const path = fileURLToPath(url);
  const extension = extname(path);
  reportModule(path);
  // Without a source, Node hands the file to require().
  if (extension === ".cts") return { format: "commonjs", shortCircuit: true };
  const isBareJson = extension === ".json" && context.importAttributes.type === undefined;
  if (!isBareJson && !COMPILED_EXTENSIONS.includes(extension)) return next(url, context);
  return { format: "module", source: await compile(path, "esm"), shortCircuit: true };
};
