// Seeded bursts of loads, history steps and the page's own navigations, which overlap at random moments. It fails on
// a promise that stays pending, an app's page without its bridge, a load taken for a link, and a window that closes.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { App } from "mullion";
import { virtualDisplay } from "mullion/testing";
import { diceFor } from "./dice.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    bursts: { type: "string", default: "300" },
    engine: { type: "string", default: "webkit" },
    origin: { type: "string" },
    processes: { type: "string" },
  },
});
const TIMEOUT_MS = 30_000;
const EXPECTED_CODES = ["LOAD_ABORTED", "LOAD_FAILED", "PAGE_NAVIGATED", "PRINT_FAILED"];

const slowToLeave = (ms) =>
  `<script>onpagehide = () => { for (const end = Date.now() + ${ms}; Date.now() < end; ); }</script>`;
const PAGES = {
  "/": "<p>Home",
  "/slow": slowToLeave(30),
  "/slower": slowToLeave(150),
  "/moving": "<script>location.replace('/slow')</script>",
  "/framing": "<iframe id=frame src=/></iframe>",
};

await virtualDisplay({ force: true, windowManager: true });
const server = createServer((request, response) => (request.url === "/" ? response.end("Web") : request.destroy()));
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const site = `http://127.0.0.1:${server.address().port}`;

const { engine, origin, processes } = values;
const app = new App({ engine, origin, processes, ephemeral: true, quitOnLastWindowClosed: false });
const faults = [];
app.on("error", (error) => faults.push(error.message));
app.serve("pages", ({ url }) => {
  const page = PAGES[new URL(url).pathname];
  return new Response(page, { status: page ? 200 : 404, headers: { "Content-Type": "text/html" } });
});
const home = app.resolveUrl("pages://localhost/");
const win = app.createWindow({ url: home, width: 300, height: 200 });
win.onNavigate((url) => faults.push(`${url} was taken for a link`) && "deny");
await win.ready;

const inOwnPage = (source) => win.evaluate(`if (location.href.startsWith(${JSON.stringify(home)})) ${source}; 0`);
const actionsWith = ({ random, pick }) => ({
  load: () => win.loadUrl(new URL(pick([...Object.keys(PAGES), "/missing", `/#${random(9)}`]), home)),
  loadElsewhere: () => win.loadUrl(pick([site, `${site}/cut`, "about:blank"])),
  loadHtml: () => win.loadHtml(slowToLeave(random(50))),
  reload: () => win.reload({ ignoreCache: random(2) === 0 }),
  go: () => (random(3) > 0 ? win.goBack() : win.goForward()),
  pageLoad: () => inOwnPage(pick(["location = '/slower'", "location.reload()"])),
  pageRoute: () => inOwnPage(`history.pushState(null, "", "#${random(1000)}")`),
  frameLoad: () => inOwnPage(`window.frame?.contentWindow.location.assign("/?${random(1000)}")`),
  screenshot: () => win.screenshot(),
  printToPdf: () => win.printToPdf(join(process.env.XDG_RUNTIME_DIR, `${random(9)}.pdf`)),
  find: () => win.find("Home"),
});

const tolerate = (error) => EXPECTED_CODES.includes(error.code) || faults.push(error.message);

async function burst(dice, steps) {
  const actions = actionsWith(dice);
  const promises = [];
  for (let left = 2 + dice.random(3); left > 0; left--) {
    const step = { name: dice.pick(Object.keys(actions)), pause: dice.random(dice.pick([1, 10, 40, 100, 300])) };
    steps.push(step);
    promises.push(
      actions[step.name]()
        .catch(tolerate)
        .finally(() => Object.assign(step, { isOver: true })),
    );
    if (step.pause > 0) await sleep(step.pause);
  }
  await Promise.all(promises);
  await inOwnPage("mullion.events").catch(tolerate);
  await win.loadUrl(home).catch(tolerate);
}

for (let number = 1; number <= Number(values.bursts); number++) {
  const steps = [];
  const limit = setTimeout(() => assert.fail(`Burst ${number} hangs: ${JSON.stringify(steps)}`), TIMEOUT_MS);
  await burst(diceFor(Number(values.seed), number), steps);
  clearTimeout(limit);
  assert.deepEqual(faults, [], `Burst ${number}: ${faults} after ${JSON.stringify(steps)}`);
}
await app.quit();
console.log(`Soak of loads passed with seed ${values.seed}`);
