import { expect, test } from "vitest";
import { projectRoot } from "../../support/files.js";
import { startProcess } from "../../support/process.js";

test("a short soak passes", { timeout: 240_000 }, async () => {
  const args = ["--expose-gc", "bench/soak.js", "--windows", "24", "--calls", "100000"];
  const { code, stdout, stderr } = await startProcess(process.execPath, args, { cwd: projectRoot }).exited;
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: expect.stringContaining("Soak passed") });
});
