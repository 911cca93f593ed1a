import { describe, expect, onTestFinished, test } from "vitest";
import { openWindow, reportedErrors, sharedWindow, testApp } from "../../support/app.js";
import { isAlive, webProcesses } from "../../support/process.js";

const MiB = 1024 * 1024;
const nest = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0n);

describe("with small limits", () => {
  const shared = sharedWindow({
    app: { limits: { messageBytes: 10_000, depth: 5, pendingCalls: 3 } },
    setUp: (app) => app.bind({ echo: (value) => value, nest, large: () => new Uint8Array(10_001) }),
    window: { html: `<script>window.nest = ${nest}</script>` },
  });

  test.each([
    ["messageBytes", "mullion.api.echo(new Uint8Array(10001))"],
    ["messageBytes", "mullion.api.echo('日'.repeat(4000))"],
    ["messageBytes", "mullion.api.large()"],
    ["depth", "mullion.api.echo(nest(6))"],
    ["depth", "mullion.api.nest(6)"],
    ["pendingCalls", "Promise.all([1, 2, 3, 4].map((n) => mullion.api.echo(n)))"],
  ])("%s is named when %s passes it, and the app goes on", async (limit, call) => {
    await expect(shared.win.evaluate(call)).rejects.toMatchObject({
      code: "LIMIT_EXCEEDED",
      message: expect.stringContaining(`limits.${limit}`),
    });
    expect(await shared.win.evaluate("mullion.api.echo(nest(5))")).toEqual(nest(5));
  });

  test("Node refuses what a broken page sends, one message at a time", async () => {
    const errors = reportedErrors(shared.app);
    shared.app.state.set("kept", "value", "good");
    const outcomes = await shared.win.evaluate(async () => {
      // The runtime pushes each message onto a batch just before it sends it.
      const { push } = Array.prototype;
      const texts = ["{", "5", '~["ref",9]', `["${"x".repeat(10_000)}"]`, "[[[[[[[[1]]]]]]]]", "[1]", "{"];
      Array.prototype.push = function (item, ...more) {
        const isOutgoing = item?.type === "call" || (item?.type === "set" && texts.length > 0);
        return push.call(this, isOutgoing ? { ...item, value: { text: texts.shift(), buffers: [] } } : item, ...more);
      };
      const call = () => mullion.api.echo().catch((error) => error.code);
      const results = [await Promise.all([call(), call(), call()]), await Promise.all([call(), call(), call()])];
      mullion.state.set("kept", "value", "never arrives");
      await null;
      Array.prototype.push = push;
      await mullion.api.echo();
      return [...results.flat(), mullion.state.get("kept", "value")];
    });
    const [malformed, exceeded] = ["MALFORMED_MESSAGE", "LIMIT_EXCEEDED"];
    expect(outcomes).toEqual([malformed, malformed, malformed, exceeded, exceeded, 1, "good"]);
    expect(errors).toMatchObject([{ code: malformed }]);
  });
});

test("the default depth of 1,000 crosses", async () => {
  const win = await openWindow(testApp());
  const depthOf = (value) => (Array.isArray(value) ? 1 + depthOf(value[0]) : 0);
  expect(depthOf(await win.evaluate((value) => value, nest(1000)))).toBe(1000);
  await expect(win.evaluate((value) => value, nest(1001))).rejects.toThrow("limits.depth allows (1000)");
});

test("toward a stalled page, state keeps only its latest values and events stop at backlogBytes", async () => {
  const app = testApp({ limits: { backlogBytes: 16 * MiB } });
  const errors = reportedErrors(app);
  const win = await openWindow(app, {
    html: "<script>window.changes = 0; window.events = 0; mullion.state.subscribe('flood', () => changes++); mullion.events.on('flood', () => events++)</script>",
  });
  await expect.poll(() => webProcesses()).toHaveLength(1);
  const [{ pid }] = webProcesses();
  const release = () => isAlive(pid) && process.kill(pid, "SIGCONT");
  onTestFinished(release);
  process.kill(pid, "SIGSTOP");

  for (let n = 1; n <= 200; n++) {
    app.state.set("flood", "value", [n, new Uint8Array(MiB)]);
    await new Promise(setImmediate);
  }
  expect(errors).toEqual([]);
  for (let n = 0; n < 200; n++) app.events.emit("flood", new Uint8Array(MiB));
  expect(errors).toMatchObject([{ message: expect.stringContaining("limits.backlogBytes") }]);

  release();
  const { changes, events, last } = await win.evaluate(
    "({ changes, events, last: mullion.state.get('flood', 'value')[0] })",
  );
  expect(last).toBe(200);
  expect(changes).toBeLessThanOrEqual(10);
  expect(events).toBeGreaterThan(0);
  expect(events).toBeLessThanOrEqual(16);
});

test("a flood from one page leaves turns for Node's timers and for other windows", async () => {
  const app = testApp();
  const [flooding, other] = await Promise.all([openWindow(app), openWindow(app)]);
  const total = 300_000;
  let heard = 0;
  const midFlood = { timer: 0, other: 0 };
  const note = (name) => heard > 0 && heard < total && midFlood[name]++;
  app.events.on("flood", () => heard++);
  app.bind("tick", () => note("other") !== undefined && heard < total);
  const timer = setInterval(() => note("timer"), 1);
  await Promise.all([
    other.evaluate(async () => {
      while (await mullion.api.tick());
    }),
    flooding.evaluate((count) => {
      for (let n = 0; n < count; n++) mullion.events.emit("flood");
    }, total),
  ]);
  clearInterval(timer);
  expect(heard).toBe(total);
  expect(midFlood.timer).toBeGreaterThan(10);
  expect(midFlood.other).toBeGreaterThan(10);
});
