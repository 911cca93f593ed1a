import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { nodeInstallation } from "./native.js";
import { fail, root, run, succeeds } from "./run.js";
import { whenChanged } from "./stamps.js";

/**
 * Builds native/CMakeLists.txt unless that is up to date, and returns the folder that holds the result.
 * Plain, that is the C++ tests. With `sanitize` it is also the addon and the extension.
 * @param {{ sanitize?: boolean }} [options]
 */
export async function buildWithCMake({ sanitize = false } = {}) {
  const folder = join("build", "cmake", sanitize ? "sanitize" : "tests");
  await whenChanged({ stamp: join(folder, ".stamp"), inputs: ["native", "scripts/lib/cmake.js"] }, () => {
    const installation = nodeInstallation();
    if (!installation) fail(`the C++ tests need Node's headers, and ${process.execPath} came without them.`);
    // Without nodedir, cmake-js downloads headers that are already here.
    const env = { npm_config_nodedir: installation, CMAKE_BUILD_PARALLEL_LEVEL: `${availableParallelism()}` };
    const common = ["--directory=native", `--out=${folder}`, "--debug", "--log-level=error"];
    const launcher = !process.env.CXX && succeeds("ccache", ["--version"]) ? "ccache" : "";
    const settings = [`--CDMULLION_SANITIZE=${sanitize ? "ON" : "OFF"}`, `--CDCMAKE_CXX_COMPILER_LAUNCHER=${launcher}`];
    // The cache records the checkout's path and the compiler, either of which may have changed.
    rmSync(join(root, folder, "CMakeCache.txt"), { force: true });
    run("cmake-js", ["configure", ...common, ...settings], env);
    run("cmake-js", ["build", ...common, ...(sanitize ? [] : ["--target=mullion_tests"])], env);
  });
  return join(root, folder);
}
