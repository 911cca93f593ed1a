import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, edit, manifest, mullion, startDev } from "../../support/cli.js";
import { descendants } from "../../support/process.js";
import { linkedProject, nodeOfVersion, run } from "../../support/shipping.js";

const MAIN = `
import { App } from "mullion";
import { word } from "./lib/word.js";
const app = new App({ assets: "../web", ephemeral: true });
app.bind("tell", (text: string) => console.log(\`page \${text} \${word} pid \${process.pid}\`));
app.bind("quit", () => void app.quit());
app.onShutdown(async () => {
  await new Promise((resolve) => setTimeout(resolve, 100));
  console.log("shut down");
});
app.createWindow();
await app.run();`;

const page = (text) => `<script>mullion.api.tell("${text}")</script>`;

const notesProject = (settings) =>
  linkedProject({
    "package.json": manifest(settings),
    "src/main.ts": MAIN,
    "src/lib/word.ts": 'export const word: string = "one";',
    "web/index.html": page("first"),
  });

/** Stays alive without a window, which is all that most tests of watching need. */
const IDLE = "setInterval(() => {}, 1000);";

test("reloads for assets, restarts for code, outlives mistakes, and ends with the app", async () => {
  const folder = notesProject();
  const dev = startDev(folder);
  const pid = await dev.sees("page first one pid");

  writeFileSync(join(folder, "web/index.html"), page("second"));
  expect(await dev.sees("page second one pid")).toBe(pid);

  rmSync(join(folder, "web"), { recursive: true });
  await dev.sees("reloading");
  mkdirSync(join(folder, "web"));
  writeFileSync(join(folder, "web/index.html"), page("rebuilt"));
  expect(await dev.sees("page rebuilt one pid")).toBe(pid);

  edit(folder, "src/lib/word.ts", '"one"', '"two" +');
  await dev.sees("The app runs on as it was");
  await expect
    .poll(() => dev.stderr)
    .toMatch(/src\/lib\/word\.ts:1:36: Unexpected ";"\n {2}export const .*\n {37}\^\n$/);

  // As editors save.
  writeFileSync(join(folder, "src/lib/.word.tmp"), 'export const word = "two";');
  renameSync(join(folder, "src/lib/.word.tmp"), join(folder, "src/lib/word.ts"));
  await dev.sees("shut down");
  expect(await dev.sees("page rebuilt two pid")).not.toBe(pid);

  await dev.leavesNothing(() => writeFileSync(join(folder, "web/index.html"), "<script>mullion.api.quit()</script>"));
  expect((await dev.exited).code).toBe(0);
});

test("reloads pages of a folder given to serve()", async () => {
  const folder = linkedProject({
    "package.json": manifest(),
    "main.js": `import { App } from "mullion";
      const app = new App({ ephemeral: true });
      app.serve("help", { root: "./help" });
      app.bind("tell", console.log);
      app.createWindow({ url: "help://localhost/" });`,
    "help/index.html": page("first"),
  });
  const dev = startDev(folder);
  await dev.sees("first");
  writeFileSync(join(folder, "help/index.html"), page("second"));
  await dev.sees("second");
});

test("waits for changes after a syntax error, a missing import and a crash", async () => {
  const folder = linkedProject({ "package.json": manifest(), "main.ts": "const = 1;" });
  const dev = startDev(folder);
  await dev.sees("Waiting for changes");
  expect(dev.stderr).toBe(
    'error [COMPILE_FAILED] main.ts:1:7: Expected identifier but found "="\n  const = 1;\n        ^\n',
  );

  writeFileSync(join(folder, "main.ts"), 'import "./new/part.js";');
  await dev.sees("Waiting for changes");
  mkdirSync(join(folder, "new"));
  writeFileSync(join(folder, "new/part.ts"), 'interface A {\n  a: 1;\n}\nthrow new Error("oh no");');
  await expect.poll(() => dev.stderr).toContain(`${join(folder, "new/part.ts")}:4:7`);
  await dev.sees("Waiting for changes");

  writeFileSync(join(folder, "new/part.ts"), 'console.log("mended");');
  await dev.sees("mended");
  expect((await dev.exited).code).toBe(0);
});

test("restarts once for a burst of changes, and only for the files that count", async () => {
  const folder = linkedProject({
    "package.json": manifest({ dev: { debounce: 700, watch: ["config"], ignore: ["state.json"] } }),
    "main.cjs": `require("./state.json"); console.log("run", require("./count.cjs")); ${IDLE}`,
    "count.cjs": "module.exports = 0;",
    "state.json": "0",
    "config/a.yaml": "",
  });
  const dev = startDev(folder, ["main.cjs"]);
  await dev.sees("run 0");
  for (const name of ["state.json", "notes.txt", "unused.js"]) writeFileSync(join(folder, name), "1");
  for (const count of [1, 2, 3]) {
    writeFileSync(join(folder, "count.cjs"), `module.exports = ${count};`);
    // Longer than the default debounce.
    await new Promise((resolve) => setTimeout(resolve, 150));
  }
  await dev.sees("run 3");
  writeFileSync(join(folder, "config/a.yaml"), "a: 1");
  await dev.sees("run 3");
  expect(dev.stdout.match(/\S+ \S+: restarting/g)).toEqual([
    "count.cjs changed: restarting",
    "config/a.yaml changed: restarting",
  ]);
});

test("regenerates types, also for a file that only holds types", async () => {
  const folder = linkedProject({
    "package.json": manifest({ generate: { file: "main.ts", out: "generated" } }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2023"], types: [] } }),
    "main.ts": `import type { Note } from "./note.js"; export const api = { save(note: Note) {} }; console.log("up"); ${IDLE}`,
    "note.ts": "export interface Note { title: string }",
  });
  const models = () => readFileSync(join(folder, "generated/models.d.ts"), "utf8");
  const dev = startDev(folder);
  await dev.sees("up");
  expect(models()).toContain("title: string");
  edit(folder, "note.ts", "title", "heading");
  await dev.sees("Generated new types");
  expect(models()).toContain("heading: string");
  expect(dev.stdout).not.toContain("restarting");
});

describe("running the entry", () => {
  const lastLine = ({ stdout, stderr }) => {
    expect(stderr).toBe("");
    return JSON.parse(stdout.trim().split("\n").at(-1));
  };

  test("gives it the identity, paths and arguments of a direct run", async () => {
    const cwd = linkedProject({
      "my app #1/main.mjs": `import { App } from "mullion";
        const { id, name, dataDir } = new App({ assets: "web" });
        const { argv, env, send } = process;
        console.log(JSON.stringify([id, name, dataDir, import.meta.url, argv, process.cwd(), env, typeof send]));`,
      "my app #1/web/index.html": "",
    });
    const direct = await run(process.execPath, ["my app #1/main.mjs", "--help", "a b"], { cwd });
    const underDev = await mullion(["dev", "my app #1/main.mjs", "--", "--help", "a b"], { cwd });
    expect(lastLine(underDev)).toEqual(lastLine(direct));
  });

  test("understands TypeScript as the build does, in workers and forked processes too", async () => {
    const cwd = linkedProject({
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({
        compilerOptions: { paths: { "@/*": ["./src/*"] }, jsx: "react", jsxFactory: "tag" },
      }),
      "src/main.tsx": `
        import { fork } from "node:child_process";
        import { once } from "node:events";
        import { Worker } from "node:worker_threads";
        import { Size } from "@/size";
        import folder from "./folder";
        import { answer } from "./data.json";
        import old from "./old.cts";
        const tag = (name: string) => name;
        const [[threaded], [forked]] = await Promise.all([
          once(new Worker(new URL("./worker.ts", import.meta.url)), "message"),
          once(fork(__dirname + "/forked.ts"), "message"),
        ]);
        console.log(JSON.stringify([Size.Big, folder, answer, old, <b />, threaded, forked, require("node:path").sep]));`,
      "src/size.ts": "export enum Size { Small, Big }",
      "src/folder/index.ts": "export default import.meta.url.split('/').slice(-2).join('/') as string;",
      "src/data.json": '{ "answer": 42 }',
      "src/old.cts": "export = 'old' as string;",
      "src/worker.ts": 'import { parentPort } from "node:worker_threads"; parentPort!.postMessage("thread");',
      "src/forked.ts": 'process.send!("fork");',
    });
    const expected = [1, "folder/index.ts", 42, "old", "b", "thread", "fork", "/"];
    // Node 24 has a way of its own with TypeScript.
    for (const node of [process.execPath, await nodeOfVersion(24)]) {
      expect(lastLine(await run(node, [CLI, "dev"], { cwd }))).toEqual(expected);
    }
  });

  test("with --no-watch, fails when the app does", async () => {
    const cwd = linkedProject({ "main.ts": "process.exit(3);" });
    const { code, stderr } = await mullion(["dev", "main.ts", "--no-watch"], { cwd });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("The app exited with code 3") });
  });
});

describe("ending", () => {
  const frontend = { dev: "sleep 600 & sleep 600" };

  test.each([
    ["SIGINT", 130],
    ["SIGHUP", 129],
    ["SIGKILL", null],
  ])("by %s shuts the app down and leaves no process", async (signal, code) => {
    const dev = startDev(notesProject({ frontend }));
    await dev.sees("page first");
    await dev.leavesNothing(() => dev.child.kill(signal));
    expect(await dev.exited).toMatchObject({ code, stdout: expect.stringContaining("shut down"), stderr: "" });
  });

  test("forces an app that will not end", async () => {
    const stubborn = `process.on("SIGTERM", () => console.log("no")); console.log("up"); ${IDLE}`;
    const dev = startDev(linkedProject({ "package.json": manifest(), "main.js": stubborn }));
    await dev.sees("up");
    await dev.leavesNothing(() => dev.child.kill("SIGKILL"));
    await dev.sees("no");
  });

  test("during the front end's install leaves no process", async () => {
    const dev = startDev(notesProject({ frontend: { dir: "web", install: "sleep 600; true" } }));
    await dev.sees("sleep 600");
    await expect.poll(() => descendants(dev.child.pid).map(({ name }) => name)).toContain("sleep");
    await dev.leavesNothing(() => dev.child.kill("SIGTERM"));
    expect((await dev.exited).code).toBe(143);
  });
});
