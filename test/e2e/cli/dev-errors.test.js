import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { has } from "../../support/capabilities.js";
import { manifest, startDev } from "../../support/cli.js";
import { projectRoot } from "../../support/files.js";
import { linkedProject } from "../../support/shipping.js";

const MAIN = `import { App } from "mullion";
new App({ assets: "web", ephemeral: true }).createWindow();`;

const SOURCE = `interface Unused {}
console.log("not shown");
console.error("logged \\x1b[2J", 7);

type AlsoUnused = number;
(null as any).field;`;

const seesErrors = (dev, ...errors) =>
  Promise.all(errors.map((error) => expect.poll(() => dev.stderr, { timeout: 30_000 }).toMatch(error)));

test("a page's errors show in the terminal, with their place in the source", async () => {
  const folder = linkedProject({
    "package.json": manifest(),
    "main.js": MAIN,
    "src/page.ts": SOURCE,
    "web/index.html":
      '<script type="module" src="out/page.js"></script><img src="gone.png">\n<script>oops()</script><script type="module" src="late.js"></script>',
    "web/late.js": "async function early() { await 0 }\nawait early();\nlater();",
  });
  const bundling = { bundle: true, minify: true, sourcemap: true, format: "esm" };
  buildSync({ ...bundling, absWorkingDir: folder, entryPoints: ["src/page.ts"], outdir: "web/out" });
  const dev = startDev(folder);
  await seesErrors(
    dev,
    /page error logged \uFFFD\[2J 7\n {4}at src\/page\.ts:3:/,
    /page error Uncaught TypeError: .*\n {4}at src\/page\.ts:6:/,
    /page error Uncaught ReferenceError: .*oops.*\n {4}at web\/index\.html:2:/,
    has("lateModuleErrors")
      ? /page error .*later.*\n {4}at web\/late\.js:3:/
      : /page warning web\/late\.js:2:1 has a top-level await/,
    /page error \S+\/gone\.png did not load/,
  );
  expect(dev.stdout + dev.stderr).not.toContain("not shown");
  expect(dev.stderr.includes("top-level await")).toBe(!has("lateModuleErrors"));
});

test.each(["main.js", "main.ts"])("an error that %s throws at a page shows where it was thrown", async (main) => {
  const folder = linkedProject({
    "package.json": manifest(undefined, { main }),
    [main]: `import { App } from "mullion";
      const app = new App({ assets: "web", ephemeral: true });
      app.bind("fail", () => {
        throw new Error("No luck.");
      });
      app.createWindow();`,
    "web/index.html": "<script>mullion.api.fail()</script>",
  });
  const dev = startDev(folder);
  await seesErrors(dev, new RegExp(`page error .*No luck\\.\\n {4}at ${main}:4:\\d+\\n`));
  expect(dev.stderr.match(/ at .*/g)).toHaveLength(1);
});

test("the errors of a page from Vite show there too", async () => {
  const vite = join(projectRoot, "node_modules/vite/bin/vite.js");
  const folder = linkedProject({
    "package.json": manifest({ frontend: { dir: "web", dev: `node "${vite}" --port 0`, devUrl: "auto" } }),
    "main.js": MAIN,
    "web/src/page.ts": SOURCE,
    "web/index.html": '<script type="module" src="/src/page.ts"></script>',
  });
  await seesErrors(startDev(folder), /logged .*\n {4}at src\/page\.ts:3:/, /TypeError: .*\n {4}at src\/page\.ts:6:/);
});
