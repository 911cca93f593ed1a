import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { currentCall } from "mullion";
import { expect, test } from "vitest";
import { openWindow, reportedErrors, sharedWindow } from "../../support/app.js";
import { engine, has } from "../../support/capabilities.js";
import { projectRoot } from "../../support/files.js";
import { pressCloseButton } from "../../support/input.js";
import { webServer } from "../../support/server.js";
import { recordEvents, scratchWindow, shownTitles, withCode } from "../../support/windows.js";

const ALL = ["beforeunload", "visibilitychange", "pagehide", "unload"];
const [calls, events, posts] = [{}, {}, []];
const note = (log, key, type) => {
  log[key] = [...(log[key] ?? []), type];
};

async function handler(request) {
  const body = await request.text();
  await sleep(50);
  posts.push(`${new URL(request.url).pathname} ${body.length}`);
  return new Response();
}

const shared = sharedWindow({
  app: { assets: join(projectRoot, "test/fixtures/unloading") },
  window: { title: "Stays" },
  setUp(app) {
    app.bind("save", (key, type) => note(calls, key, type));
    app.events.on("saved", ([key, type]) => note(events, key, type));
    app.serve("inbox", handler);
  },
});

async function savingWindow(key, options) {
  const win = scratchWindow(shared.app, options);
  await win.evaluate((key) => saveOnLeaving(key), key);
  if (win.isVisible) await expect.poll(() => win.evaluate("document.hidden")).toBe(false);
  return win;
}

const sent = (key) => ({ calls: calls[key], events: events[key], state: shared.app.state.get("saved", key) });
const stored = (key) => shared.win.evaluate((key) => window.stored(key), key);
const run = (win, source) => win.evaluate(source).catch(() => {});

async function expectAllSaved(key) {
  await expect.poll(() => stored(key)).toEqual({ local: String(ALL), indexed: String(ALL) });
  await expect.poll(() => sent(key)).toEqual({ calls: ALL, events: ALL, state: String(ALL) });
}

test.each([
  ["destroy()", (win) => win.destroy()],
  ["the title bar's button", pressCloseButton],
  ["window.close()", (win) => run(win, "window.close()")],
  ["window.close() after a change of route", (win) => run(win, "history.pushState(0, '', '#a'); window.close()")],
  ["mullion.window.close()", (win) => run(win, "mullion.window.close()")],
])("each leaving handler runs once on %s, and nothing that it saves is lost", async (way, close) => {
  const win = await savingWindow(way);
  await close(win);
  await expectAllSaved(way);
  expect(win.isClosed).toBe(true);
});

const NEXT_PAGES = {
  "/at-once": "<p>Elsewhere",
  "/empty": (_, response) => response.writeHead(204).end(),
  "/never": () => {},
};

test.each(Object.keys(NEXT_PAGES))("closing as a link to %s is being followed loses nothing", async (path) => {
  const errors = reportedErrors(shared.app);
  const site = await webServer(NEXT_PAGES);
  const win = await savingWindow(path);
  await win.evaluate(() => addEventListener("pagehide", () => fetch("inbox://localhost/plain", { method: "POST" })));
  const isAdmitted = new Promise((resolve) => win.onNavigate(() => Boolean(setImmediate(resolve))));
  run(win, `Object.assign(document.body.appendChild(document.createElement("a")), { href: "${site}${path}" }).click()`);
  await isAdmitted;
  await win.close();
  expect([errors, posts.splice(0)]).toEqual([[], ["/plain 0"]]);
  // The navigation has a `beforeunload` of its own.
  const { local, indexed } = await stored(path);
  for (const types of [local.split(","), indexed.split(","), calls[path]])
    expect(types.filter((type) => type !== "beforeunload")).toEqual(ALL.slice(1));
});

test("closing while a slow server is answering a load loses nothing", async () => {
  const errors = reportedErrors(shared.app);
  let isAsked = false;
  const site = await webServer({ "/": () => (isAsked = true) });
  const win = await savingWindow("slow server");
  await win.evaluate(() => addEventListener("pagehide", () => fetch("inbox://localhost/plain", { method: "POST" })));
  win.loadUrl(site).catch(() => {});
  await expect.poll(() => isAsked).toBe(true);
  await win.close();
  expect([errors, posts.splice(0)]).toEqual([[], ["/plain 0"]]);
  expect((await stored("slow server")).indexed).toMatch(/pagehide,unload$/);
});

test.each(["/?again", "about:blank"])(
  "a closed window's page that goes to %s stays until it has saved",
  async (url) => {
    const win = scratchWindow(shared.app);
    const steps = [];
    win.bind("step", (number) => sleep(50).then(() => void steps.push(number)));
    await win.evaluate((url) => {
      addEventListener("pagehide", async () => {
        setTimeout(() => location.assign(url));
        for (const number of [1, 2, 3, 4]) await mullion.api.step(number);
      });
    }, url);
    await win.close();
    expect(steps).toEqual([1, 2, 3, 4]);
  },
);

test("closing waits for transactions that follow one another", async () => {
  const win = await savingWindow("first of a chain");
  await win.evaluate(() => {
    const write = (left) => {
      const transaction = opening.result.transaction("work", "readwrite");
      transaction.objectStore("work").put(left, "chain");
      transaction.oncomplete = () => left > 0 && write(left - 1);
    };
    addEventListener("pagehide", () => write(8));
  });
  await win.close();
  expect((await stored("chain")).indexed).toBe(0);
});

test("the script that calls window.close() can still call Node", async () => {
  await run(scratchWindow(shared.app), "window.close(); mullion.api.save('after', 'close')");
  await expect.poll(() => calls.after).toEqual(["close"]);
});

test("close() takes a family away at once, and resolves when its pages, shown or not, have saved", async () => {
  const parent = await savingWindow("parent");
  const child = await savingWindow("child", { parent, visible: !has("hiddenWindows") });
  const late = ["resize", "blur", "title", "navigate"].map((name) => recordEvents(parent, name));
  await parent.evaluate("onpagehide = () => { document.title = location.hash = 'late' }; 0");
  const closing = parent.close();
  for (const seen of late) seen.length = 0;
  expect([parent.isClosed, child.isClosed, shared.app.windows]).toEqual([true, true, [shared.win]]);
  expect(await closing).toBe(true);
  expect([sent("parent"), sent("child")]).toEqual(Array(2).fill({ calls: ALL, events: ALL, state: String(ALL) }));
  expect(await stored("child")).toEqual({ local: String(ALL), indexed: String(ALL) });
  expect(late.flat()).toEqual([]);
});

test("closing waits for slow and chained calls, large values and requests, and lets frames leave", async () => {
  const log = [];
  const site = await webServer({
    "/never": () => {},
    "/note": (request, response) => response.end(void log.push(request.url)),
  });
  const win = scratchWindow(shared.app);
  win.bind("slow", async (text) => {
    const { signal } = currentCall();
    await sleep(50, 0, { signal });
    log.push(text.length > 100 ? text.length : text);
  });
  const foreign = await webServer({
    "/": `<script>onpagehide = () => navigator.sendBeacon("${site}/note?foreign"); parent.postMessage(0, "*")</script>`,
  });
  // Its image keeps the page from ever finishing its load.
  win.loadHtml(`<img src="${site}/never"><iframe srcdoc="<script>onunload = () => parent.mullion.api.slow('frame')</script>"
    onload="this.dataset.ready = 1"></iframe><iframe src="${foreign}"></iframe><script>onmessage = () => { window.heard = true }</script>`);
  await expect.poll(() => win.evaluate("window.heard && document.querySelector('iframe').dataset.ready")).toBe("1");
  // Chromium keeps to the standard's 64 KiB.
  const beaconBytes = engine === "chromium" ? 50_000 : 100_000;
  await win.evaluate(
    (site, beaconBytes) => {
      window.onpagehide = async () => {
        navigator.sendBeacon("inbox://localhost/blob", new Blob(["x".repeat(beaconBytes)]));
        fetch("inbox://localhost/fetch", { method: "POST", body: "abc", keepalive: true });
        navigator.sendBeacon(`${site}/note?beacon`);
        for (let count = 0; count < 3; count++) mullion.api.slow("x".repeat(3e6));
        await mullion.api.slow("first");
        await mullion.api.slow("second");
      };
    },
    site,
    beaconBytes,
  );
  const errors = reportedErrors(shared.app);
  await win.close();
  expect(errors).toEqual([]);
  expect(posts.sort()).toEqual([`/blob ${beaconBytes}`, "/fetch 3"]);
  expect(log).toEqual(expect.arrayContaining(["/note?beacon", "first", "second", "frame"]));
  expect(log.filter((entry) => entry === 3e6)).toHaveLength(3);
  await expect.poll(() => log).toContain("/note?foreign");
});

test("a hung page or call gets three seconds and is named, and a dialog holds nothing up", async () => {
  const errors = reportedErrors(shared.app);
  const [hung, waiting, alerting] = await Promise.all([0, 1, 2].map(() => openWindow(shared.app)));
  let signal;
  waiting.bind("never", () => {
    signal = currentCall().signal;
    return new Promise(() => {});
  });
  await hung.evaluate("onpagehide = () => { const end = Date.now() + 6000; while (Date.now() < end); }; 0");
  await waiting.evaluate("onunload = () => void mullion.api.never(); 0");
  await alerting.evaluate("onpagehide = () => mullion.api.save('alerting', confirm('Sure?')); 0");
  run(alerting, "alert('Look')");
  await alerting.close();
  expect([calls.alerting, errors]).toEqual([[false], []]);

  const closings = Promise.all([hung.close(), waiting.close()]);
  await expect.poll(shownTitles).toEqual(["Stays"]);
  await closings;
  expect(errors).toEqual(Array(2).fill(withCode("UNLOAD_TIMEOUT")));
  expect(errors.map(({ message }) => message).sort()).toEqual([
    expect.stringMatching(/3 seconds .* it was still busy/),
    expect.stringContaining("never() had not finished"),
  ]);
  expect(signal.reason).toEqual(withCode("WINDOW_CLOSED"));
});

test("on a reload and a navigation all is saved too, but for late IndexedDB writes, which are reported", async () => {
  const win = await savingWindow("reload");
  const logged = recordEvents(win, "console");
  const sizes = [];
  win.bind("keep", async (text) => {
    await sleep(100, 0, { signal: currentCall().signal });
    sizes.push(text.length);
  });
  const size = 3e6;
  await win.evaluate(`onunload = () => { for (let n = 0; n < 4; n++) mullion.api.keep('x'.repeat(${size})) }; 0`);
  await win.reload();
  await win.evaluate("saveOnLeaving('navigation')");
  await win.loadHtml("<p>Next");
  const order = ["beforeunload", "pagehide", "visibilitychange", "unload"];
  for (const key of ["reload", "navigation"]) {
    expect(sent(key)).toEqual({ calls: order, events: order, state: String(order) });
    await expect.poll(() => stored(key)).toMatchObject({ local: String(order) });
  }
  await expect.poll(() => sizes).toEqual(Array(4).fill(size));
  expect(logged).toEqual(
    Array(6).fill({ level: "error", message: expect.stringContaining('database "work" is lost') }),
  );
});

test.each(["pagehide", "beforeunload"])(
  "large and small values from %s arrive in order on the way to another site",
  async (type) => {
    const errors = reportedErrors(shared.app);
    const site = await webServer({ "/": "<p>Elsewhere" });
    const win = scratchWindow(shared.app);
    const sizes = [];
    win.bind("keep", (value) => void sizes.push(value.length));
    await win.evaluate((type) => {
      const values = ["é".repeat(5e6), "a b", new Uint8Array(1e6), "z"];
      addEventListener(type, () => {
        for (const value of values) mullion.api.keep(value);
      });
    }, type);
    await win.loadUrl(site);
    await expect.poll(() => sizes).toEqual([5e6, 3, 1e6, 1]);
    expect(errors).toEqual([]);
  },
);
