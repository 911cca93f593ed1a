// Runs the C++ tests in native/test.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";

const RUNNER = fileURLToPath(new URL("../../scripts/test-native.js", import.meta.url));
const SUITES = ["frame", "loop", "loop descriptors", "value", "wire"];
const BUILD_TIMEOUT = 600_000;

/** Resolves with doctest's output, and rejects with it on a failure. */
function runNative(...args) {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [RUNNER, "--no-colors", ...args], (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

beforeAll(() => runNative("--version"), BUILD_TIMEOUT);

test.each(SUITES)("%s", async (suite) => {
  expect(await runNative(`--test-suite=${suite}`)).toMatch(/test cases: +[1-9]\d* \| +\d+ passed \| 0 failed/);
});

test("no C++ test is outside these suites", async () => {
  expect(await runNative("--count", `--test-suite-exclude=${SUITES}`)).toMatch(/filters: 0\n/);
});
