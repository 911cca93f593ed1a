import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, expect, test } from "vitest";
import { nextEvent, openWindow, sharedWindow } from "../../support/app.js";
import { folderWith } from "../../support/files.js";
import { webServer } from "../../support/server.js";

/** Run by a page's first script: everything through which it might reach Node. */
const PROBE = `<script>
  window.found = [
    ...Object.getOwnPropertyNames(window).filter((name) => /mullion/i.test(name)),
    ...(window.webkit?.messageHandlers ? ["messageHandlers"] : []),
  ].sort();
  if (parent !== window) parent.postMessage(found, "*");
</script>`;
const TRUSTED = ["MullionReady", "mullion"];

const calls = [];
const shared = sharedWindow({
  app: { assets: folderWith({ "index.html": PROBE }) },
  setUp(app) {
    app.bind("secretFunction", () => calls.push("called"));
    app.state.set("secrets", "token", "secret state");
    app.events.on("forged", () => calls.push("event"));
  },
});
beforeEach(() => shared.win.loadUrl("app://localhost/"));

const found = (win = shared.win) => win.evaluate("found");
const redirectTo = (location) => (_, response) => response.writeHead(302, { location }).end();

test("the app's page has mullion, and a web page has nothing but can still be evaluated", async () => {
  expect(await found()).toEqual(TRUSTED);
  await shared.win.loadUrl(await webServer({ "/": PROBE }));
  expect(await found()).toEqual([]);
});

test("no frame has mullion, whatever its origin", async () => {
  const origin = await webServer({ "/": PROBE });
  const frames = [
    { src: origin },
    { src: "app://localhost/" },
    { srcdoc: PROBE },
    { srcdoc: PROBE, sandbox: "allow-scripts" },
  ];
  for (const properties of frames) {
    const inFrame = await shared.win.evaluate((assigned) => {
      document.body.append(Object.assign(document.createElement("iframe"), assigned));
      return new Promise((resolve) => addEventListener("message", ({ data }) => resolve(data), { once: true }));
    }, properties);
    expect(inFrame).toEqual([]);
  }
});

test("a web page that subverts the built-ins can neither call nor see state, names or events", async () => {
  // The runtime splits each frame that it receives, and pushes each message that it sends onto a batch.
  const page = `<script>
    window.seen = [];
    const { split } = String.prototype;
    String.prototype.split = function (...args) { seen[seen.length] = String(this); return split.apply(this, args); };
    const { push } = Array.prototype;
    const forged = (type, name, text) => ({ type, id: 99, name, value: { text, buffers: [] } });
    Array.prototype.push = function (item, ...more) {
      if (item?.type !== "resolve") return push.call(this, item, ...more);
      window.forgeries = (window.forgeries ?? 0) + 1;
      return push.call(this, forged("call", "secretFunction", "[]"), forged("event", "forged", "1"),
        forged("set", "7:secretstoken", '"forged"'), forged("builtin", "window.close", "[]"), item);
    };
  </script>`;
  const { app, win } = shared;
  await win.loadUrl(await webServer({ "/": page }));
  app.state.set("secrets", "later", "secret change");
  app.events.emit("news", "secret event");
  app.bind("secretLater", () => {});
  await win.evaluate("'marker'");
  const { seen, forgeries } = await win.evaluate("({ seen: seen.join(), forgeries })");
  expect(forgeries).toBeGreaterThan(0);
  expect(seen).toContain("marker");
  expect(seen).not.toMatch(/secret/);
  expect([calls, app.state.get("secrets", "token"), win.isClosed]).toEqual([[], "secret state", false]);
});

test("trustedOrigins is exact, and is checked again after each redirect and history step", async () => {
  const untrusted = await webServer({ "/": PROBE });
  const isolating = (_, response) =>
    response
      .writeHead(200, {
        "Content-Type": "text/html",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Embedder-Policy": "require-corp",
      })
      .end(PROBE);
  const sandboxed = (_, response) =>
    response
      .writeHead(200, { "Content-Type": "text/html", "Content-Security-Policy": "sandbox allow-scripts" })
      .end(PROBE);
  const trusted = await webServer({
    "/": PROBE,
    "/away": redirectTo(untrusted),
    "/isolating": isolating,
    "/sandboxed": sandboxed,
  });
  const bouncer = await webServer({ "/": redirectTo(trusted) });
  const win = await openWindow(shared.app, { url: trusted, trustedOrigins: [`${trusted}/`] });
  win.onNavigate?.(() => true);
  const step = async (delta) => {
    await Promise.all([nextEvent(win, "load"), win.evaluate((by) => void setTimeout(() => history.go(by)), delta)]);
    return found(win);
  };
  const visit = async (url) => win.loadUrl(url).then(() => found(win));

  expect(await found(win)).toEqual(TRUSTED);
  expect(await visit(`${trusted}/away`)).toEqual([]);
  expect(await step(-1)).toEqual(TRUSTED);
  expect(await step(1)).toEqual([]);
  expect(await visit(bouncer)).toEqual(TRUSTED);
  expect(await visit(trusted.replace("127.0.0.1", "localhost"))).toEqual([]);
  expect(await visit(`${trusted}/sandboxed`)).toEqual([]);
  expect(await visit(`${trusted}/isolating`)).toEqual(TRUSTED);
  expect(await win.evaluate("mullion.state.get('secrets', 'token')")).toBe("secret state");
  win.destroy();
});

test("a file is trusted only if Node loaded it", async () => {
  const folder = folderWith({ "a [é] #1.html": PROBE, "other.html": PROBE });
  const { win } = shared;
  const stop = win.onNavigate?.(() => true);
  await win.loadUrl(pathToFileURL(join(folder, "a [é] #1.html")));
  expect(await found()).toEqual(TRUSTED);
  await Promise.all([nextEvent(win, "load"), win.evaluate("setTimeout(() => { location = 'other.html' }); 0")]);
  expect(await found()).toEqual([]);
  stop?.();
});

test("a data: URL is not trusted", async () => {
  await shared.win.loadUrl(`data:text/html,${encodeURIComponent(PROBE)}`);
  expect(await found()).toEqual([]);
});

test.each(["*", "example.org", "https://*.example.org", "https://example.org/path", "file:///"])(
  "%s is refused as a trusted origin",
  (origin) => {
    expect(() => shared.app.createWindow({ trustedOrigins: [origin] })).toThrow(/an exact origin/);
  },
);
