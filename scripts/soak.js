// Options go to bench/soak.js: --seed, --windows and --calls.
import { run } from "./lib/run.js";
import { setUp } from "./lib/setup.js";

await setUp(["run", "virtualDisplay"]);
run(process.execPath, ["--expose-gc", "bench/soak.js", ...process.argv.slice(2)]);
