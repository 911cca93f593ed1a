import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { sharedWindow } from "../../support/app.js";
import { own } from "../../support/capabilities.js";
import { installFakeBrowser } from "../../support/fake-browser.js";
import { folderWith } from "../../support/files.js";
import { webServer } from "../../support/server.js";
import { recordEvents, scratchWindow, withCode } from "../../support/windows.js";

const browser = installFakeBrowser();
const assets = folderWith({
  "index.html": "<title>Home</title>",
  "other.html": "<title>Other</title>",
  "strict.html": `<meta http-equiv=Content-Security-Policy content="connect-src 'none'">`,
  "framing.html": "<iframe id=frame src=index.html></iframe>",
});
const shared = sharedWindow({
  app: { assets },
  window: { width: 320, height: 240 },
  setUp: (app) => app.serve("empty", () => new Response(null, { status: 204 })),
});
const HOME = own("app://localhost/");
const OTHER = own("app://localhost/other.html");

/** Resolves while the home page, which is slow to leave, keeps the other page waiting. */
async function beginSlowReplacement(win, showHome = () => win.loadUrl(HOME), next = OTHER) {
  await showHome();
  await win.evaluate(() => {
    addEventListener("pagehide", () => {
      mullion.events.emit("leaving");
      queueMicrotask(() => {
        for (const end = Date.now() + 500; Date.now() < end; );
      });
    });
  });
  const leaving = new Promise((resolve) => win.events.once("leaving", resolve));
  win.evaluate((url) => void location.assign(url), next).catch(() => {});
  await leaving;
}

const takeScreenshot = async (win) => expect((await win.screenshot()).subarray(1, 4).toString()).toBe("PNG");

test.each([
  ["screenshot", takeScreenshot],
  ["reload", (win) => win.reload()],
])("%s works while one page is replacing another", async (_, work) => {
  const { win } = shared;
  await beginSlowReplacement(win);
  await work(win);
  await expect.poll(() => win.evaluate("document.readyState").catch(() => {})).toBe("complete");
});

test("loadUrl works while one page is replacing another", async () => {
  const { win } = shared;
  await beginSlowReplacement(win);
  await win.loadUrl(`${HOME}?next`);
  expect(await win.evaluate("[location.search, typeof mullion]")).toEqual(["?next", "object"]);
});

test.each([OTHER, `${HOME}missing`])("goForward resolves with false if %s takes the next page's place", async (url) => {
  const { win } = shared;
  const showHome = async () => {
    await win.loadUrl(`${HOME}?behind`);
    await win.loadUrl(`${HOME}?ahead`);
    await win.goBack();
  };
  await beginSlowReplacement(win, showHome, url);
  expect(await win.goForward()).toBe(false);
  expect([win.url, await win.evaluate("location.href")]).toEqual([url, url]);
  await win.loadUrl(HOME);
  expect(await win.evaluate("typeof mullion")).toBe("object");
});

test("a page that comes just before a failing load has its own URL, and the bridge", async () => {
  const { win } = shared;
  const site = await webServer({ "/": (request) => request.destroy() });
  await beginSlowReplacement(win);
  const navigations = recordEvents(win, "navigate");
  await expect(win.loadUrl(site)).rejects.toEqual(withCode("LOAD_FAILED"));
  expect(await win.evaluate("[location.href, typeof mullion]")).toEqual([OTHER, "object"]);
  expect(navigations).toEqual([OTHER]);
});

test("a screenshot that a load overtakes is still taken", async () => {
  const { win } = shared;
  for (const url of [HOME, "about:blank", OTHER, "about:blank", HOME, "about:blank"]) {
    await Promise.all([takeScreenshot(win), win.loadUrl(url)]);
  }
});

test("the history includes a page that is still loading", async () => {
  const { win } = shared;
  const site = await webServer({ "/": "<img src=/never>", "/never": () => {} });
  await win.loadUrl(HOME);
  await win.loadUrl(OTHER);
  await win.loadUrl(`${OTHER}#part`);
  await win.goBack();
  const shown = new Promise((resolve) => win.once("navigate", () => resolve(win.canGoForward)));
  win.loadUrl(site).catch(() => {});
  expect(await shown).toBe(false);
  expect([await win.goBack(), win.url]).toEqual([true, OTHER]);
});

test("goBack and goForward resolve for a step that only a frame has taken", async () => {
  const { win } = shared;
  const frameTitle = () => win.evaluate("frame.contentDocument.title");
  await win.loadUrl(own("app://localhost/framing.html"));
  await win.evaluate("frame.contentWindow.location = 'other.html'; 0");
  await expect.poll(frameTitle).toBe("Other");
  expect(await win.goBack()).toBe(true);
  await expect.poll(frameTitle).toBe("Home");
  expect(await win.goForward()).toBe(true);
  await expect.poll(frameTitle).toBe("Other");
});

test.each(["index.html", "strict.html"])("%s keeps its bridge when it calls off a navigation late", async (page) => {
  const win = scratchWindow(shared.app, { url: HOME + page });
  const heard = [];
  win.events.on("said", (word) => heard.push(word));
  await win.evaluate(async (nothing) => {
    location.assign("other.html");
    for (const end = Date.now() + 500; Date.now() < end; );
    mullion.events.emit("said", "meanwhile");
    location.assign(nothing);
  }, own("empty://localhost/"));
  await expect.poll(() => heard).toEqual(["meanwhile"]);
  await win.evaluate("mullion.events.emit('said', location.href)");
  expect(heard).toEqual(["meanwhile", HOME + page]);
});

test.each(["index.html", "strict.html"])("%s is heard while the next page is waiting to replace it", async (page) => {
  const win = scratchWindow(shared.app, { url: HOME + page });
  const heard = [];
  win.events.on("said", (word) => heard.push(word));
  const leaveSlowly = () => {
    location.assign("other.html");
    for (const end = Date.now() + 500; Date.now() < end; );
    mullion.events.emit("said", "meanwhile");
  };
  await win.evaluate(leaveSlowly).catch(() => {});
  await expect.poll(() => win.url).toBe(OTHER);
  await expect.poll(() => heard).toEqual(["meanwhile"]);
});

test("a page that changes its route as a load begins neither ends the load nor closes the window", async () => {
  const win = scratchWindow(shared.app, { url: HOME });
  await win.ready;
  for (let round = 0; round < 8; round++) {
    await win.evaluate(() => {
      for (let step = 0; step < 12; step++) setTimeout(() => history.replaceState(null, "", `#${step}`), step * 3);
    });
    await win.loadUrl(`${OTHER}?${round}`);
    expect([win.isClosed, await win.evaluate("location.search")]).toEqual([false, `?${round}`]);
  }
});

test("a page that sends itself elsewhere as loads begin does not close the window", async () => {
  const win = scratchWindow(shared.app, { url: HOME });
  for (let turns = 1; turns < 16; turns += 2) {
    await win.evaluate(() => {
      mullion.events.on("go", () => {
        for (const end = Date.now() + 30; Date.now() < end; );
        location.assign("framing.html");
        for (const end = Date.now() + 60; Date.now() < end; );
      });
    });
    win.events.emit("go");
    await new Promise(setImmediate);
    win.loadUrl(HOME).catch(() => {});
    await sleep(25 + turns * 2);
    await win.loadUrl(OTHER).catch(() => {});
    await win.loadUrl(HOME);
  }
  expect(win.isClosed).toBe(false);
});

test("a load that was asked for twice does not free the page's own way there from the link rules", async () => {
  const site = await webServer({ "/": "<title>Elsewhere</title>", "/slow": () => {} });
  const win = scratchWindow(shared.app, { url: HOME });
  await win.ready;
  const asked = [];
  win.onNavigate((url) => asked.push(url) && "deny");
  for (const url of [`${site}/slow`, `${site}/?again`]) {
    win.loadUrl(url).catch(() => {});
    await Promise.resolve();
  }
  await win.loadUrl(`${site}/?again`);
  await win.evaluate("history.replaceState(null, '', '/')");
  await win.evaluate("location = '/?again'; 0");
  await expect.poll(() => asked).toEqual([`${site}/?again`]);
});

test("a load that follows a reload at once is not taken for a link", async () => {
  const { win } = shared;
  const site = await webServer({ "/": "<title>Elsewhere</title>" });
  for (const turns of [1, 3, 9]) {
    await win.loadUrl(HOME);
    win.reload().catch(() => {});
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    await win.loadUrl(site);
    expect(await win.evaluate("document.title")).toBe("Elsewhere");
  }
  expect(browser.opened()).toEqual([]);
});
