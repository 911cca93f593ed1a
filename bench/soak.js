// A seeded, bounded run of everything that can be done to a window, in random order. It fails on a crash, on a
// promise that stays pending, and when memory, descriptors or child processes do not level off.
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { App, Menu } from "mullion";
import { virtualDisplay } from "mullion/testing";
import { diceFor } from "./dice.js";
import { descriptorCount, family, ownMiB, runsPages, threadCount } from "./processes.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    windows: { type: "string", default: "500" },
    engine: { type: "string", default: "webkit" },
    origin: { type: "string" },
    processes: { type: "string" },
    calls: { type: "string", default: "1000000" },
  },
});
const [seed, windowCount, callCount] = [values.seed, values.windows, values.calls].map(Number);
const STAGES = 4;
const TIMEOUT_MS = 60_000;
const EXPECTED_CODES = [
  "WINDOW_CLOSED",
  "PAGE_NAVIGATED",
  "PAGE_CRASHED",
  "LOAD_ABORTED",
  "NO_PAGE",
  "SCREENSHOT_FAILED",
];

const pending = new Set();
const open = { generators: 0, responses: 0 };
const done = { calls: 0, windows: 0 };

function track(label, promise) {
  const entry = { label };
  pending.add(entry);
  return promise
    .catch((error) => assert.ok(EXPECTED_CODES.includes(error.code), new Error(`${label} failed`, { cause: error })))
    .finally(() => pending.delete(entry));
}

async function waitUntil(isMet, describe) {
  for (const deadline = Date.now() + TIMEOUT_MS; !isMet(); await sleep(50))
    assert.ok(Date.now() < deadline, describe());
}

function endlessResponse() {
  open.responses++;
  return new Response(
    new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(4096)), cancel: () => void open.responses-- }),
  );
}

await virtualDisplay({ force: true, windowManager: true });
const { engine, origin, processes } = values;
const dataDir = join(process.env.XDG_RUNTIME_DIR, "data");
const app = new App({ engine, origin, processes, dataDir, quitOnLastWindowClosed: false });
const items = new Menu([{ role: "editMenu" }]);
app.setMenu(new Menu([{ label: "Menu", submenu: items }]));
// Pages open pop-ups with no user, and some are closed while they are busy.
app.on("error", (error) => ["LINK_REFUSED", "UNLOAD_TIMEOUT"].includes(error.code) || assert.ifError(error));
app.serve("endless", endlessResponse);
app.bind({
  echo: (value) => value,
  never: () => new Promise(() => {}),
  async *numbers() {
    open.generators++;
    try {
      for (let n = 0; ; n++) yield n;
    } finally {
      open.generators--;
    }
  },
});

const webProcesses = () => family(process.pid).filter(runsPages);
const SPARE_PROCESSES = engine === "webkit" && processes !== "shared" ? 1 : 0;

const actionsWith = ({ random, pick }) => ({
  reload: (win) => win.reload(),
  load: (win) => win.loadHtml(`<title>${random(100)}</title>`),
  screenshot: (win) => win.screenshot(),
  hang: (win) => win.evaluate("mullion.api.never()"),
  bytes: (win) => win.evaluate((size) => mullion.api.echo(new Uint8Array(size)), random(3_000_000)),
  generator: (win) =>
    win.evaluate(
      async (last) => {
        for await (const n of await mullion.api.numbers()) if (n === last) break;
      },
      pick([3, 100, -1]),
    ),
  response: (win) =>
    win.evaluate(async (aborts) => {
      const controller = new AbortController();
      // A navigation fails the fetch just before it ends the page.
      await fetch("endless://localhost/", controller)
        .then((response) => response.body.getReader().read())
        .catch(() => {});
      if (aborts) controller.abort();
    }, random(4) > 0),
  open: (win) =>
    win.evaluate(
      (features, closes) => {
        const opened = open(features ? "/" : "", "", features);
        if (closes) opened?.close();
      },
      pick(["", "width=200,height=200", "noopener"]),
      random(3) === 0,
    ),
  popup: (win) => items.popup(win, { x: 5, y: 5 }),
  async changeMenu() {
    const index = random(8);
    if (items.items.length > 8) items.remove(index);
    items.add({ label: "Item", type: pick(["normal", "radio", "separator"]), accelerator: `F${1 + random(12)}` });
  },
  async broadcast() {
    app.state.set("soak", `${random(5)}`, "x".repeat(random(100_000)));
    app.events.emit("soak", new Uint8Array(random(100_000)));
  },
  async crash() {
    // The engine aborts the app if a web process dies before it has said hello, which is before it has threads.
    const victim = pick(webProcesses().filter((pid) => threadCount(pid) > 4));
    try {
      if (victim) process.kill(victim, "SIGKILL");
    } catch (error) {
      assert.equal(error.code, "ESRCH");
    }
  },
});

let windowsOpened = 0;

async function lifeOfAWindow() {
  const { random, pick } = diceFor(seed, ++windowsOpened);
  const actions = actionsWith({ random, pick });
  const win = app.createWindow({ width: 300, height: 200 });
  win.on("crashed", () => track("reload after a crash", win.reload()));
  win.on("download", ({ url }) => assert.fail(`${url} was taken for a download`));
  win.on("popup", (popup) => sleep(random(200)).then(() => popup.destroy()));
  const ready = track("ready", win.ready);
  if (random(4) > 0) await ready;
  for (let steps = random(10); steps > 0; steps--) {
    const name = pick(Object.keys(actions));
    await Promise.race([track(name, actions[name](win)), sleep(random(80))]);
  }
  await pick([() => win.close(), () => win.destroy()])();
  done.windows++;
}

async function makeCalls(count) {
  const win = app.createWindow();
  done.calls += await win.evaluate(async (total) => {
    let right = 0;
    for (let first = 0; first < total; first += 2500) {
      const sent = Array.from({ length: Math.min(2500, total - first) }, (_, index) => first + index);
      const replies = await Promise.all(sent.map((n) => mullion.api.echo({ n })));
      right += replies.filter(({ n }, index) => n === sent[index]).length;
    }
    return right;
  }, count);
  win.destroy();
}

async function takeStock() {
  await waitUntil(
    () => pending.size === 0,
    () => `Still pending: ${[...pending].map(({ label }) => label)}`,
  );
  await waitUntil(
    () => open.generators + open.responses === 0,
    () => `Still open: ${JSON.stringify(open)}`,
  );
  await waitUntil(
    () => app.windows.length === 0 && webProcesses().length <= SPARE_PROCESSES,
    () => `${app.windows.length} windows and ${webProcesses().length} web processes remain`,
  );
  globalThis.gc();
  await sleep(500);
  return {
    ...done,
    nodeMiB: Math.round(ownMiB(process.pid)),
    descriptors: descriptorCount(process.pid),
    processes: family(process.pid).length,
  };
}

const stocks = [];
for (let stage = 1; stage <= STAGES; stage++) {
  await makeCalls(Math.ceil(callCount / STAGES));
  let left = Math.ceil(windowCount / STAGES);
  const lane = async () => {
    while (left-- > 0) await lifeOfAWindow();
  };
  await Promise.all([lane(), lane()]);
  stocks.push(await takeStock());
  console.log(JSON.stringify(stocks.at(-1)));
}
await app.quit();

// The first half fills caches and heaps. The second should add nothing that grows with the number of windows.
const [middle, last] = [stocks[STAGES / 2 - 1], stocks.at(-1)];
assert.ok(last.calls >= callCount, "Some calls had wrong replies");
assert.ok(last.nodeMiB - middle.nodeMiB <= 40, "Memory does not level off");
assert.ok(last.descriptors - middle.descriptors <= 5, "Descriptors do not level off");
assert.ok(last.processes - middle.processes <= 4, "Child processes do not level off");
console.log(`Soak passed with seed ${seed}`);
