import { build } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../../../scripts/lib/run.js";

async function uiFilesReachedFrom(entry) {
  const options = { absWorkingDir: root, bundle: true, platform: "node", format: "esm", write: false, metafile: true };
  const { metafile } = await build({ ...options, entryPoints: [entry], logLevel: "silent" });
  return Object.keys(metafile.inputs).filter((file) => /^dist\/ui\/|signals-core/.test(file));
}

test("an app that does not import mullion/ui loads none of it", async () => {
  expect(await uiFilesReachedFrom("dist/ui/index.js")).not.toEqual([]);
  expect(await uiFilesReachedFrom("dist/index.js")).toEqual([]);
});
