// Builds and runs the C++ tests. Arguments go to doctest: `node scripts/test-native.js --test-suite=loop`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildWithCMake } from "./lib/cmake.js";

const TESTS = "mullion_tests.node";
const chosen = process.env.MULLION_NATIVE_DIR;
const folder = chosen && existsSync(join(chosen, TESTS)) ? chosen : await buildWithCMake();

const tests = { exports: {} };
process.dlopen(tests, join(folder, TESTS));
process.exitCode = tests.exports.run(...process.argv.slice(2));
