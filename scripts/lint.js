// Checks format, lint rules, types and the API reports. With --write, mends the format and what lint it can.
import { run, TSC } from "./lib/run.js";
import { install } from "./lib/setup.js";
import { listFiles } from "./lib/stamps.js";

const write = process.argv.includes("--write");
await install(["lint"]);

const cppFiles = listFiles(["native", "bench"]).filter((file) => /\.(cc|h)$/.test(file));
run("clang-format", [...(write ? ["-i"] : ["--dry-run", "--Werror"]), ...cppFiles]);
run("biome", ["check", "--error-on-warnings", ...(write ? ["--write"] : [])]);
run(TSC, ["--noEmit"]);
if (!write) run(process.execPath, ["scripts/api.js", "--check"]);
