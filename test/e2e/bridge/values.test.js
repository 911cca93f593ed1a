import { createHash, randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { sharedWindow } from "../../support/app.js";
import { sampleValues } from "../../support/values.js";

const received = [];
const shared = sharedWindow({
  setUp: (app) =>
    app.bind({
      echo: (value) => value,
      keep: (value) => void received.push(value),
      sample: sampleValues,
    }),
  window: { preload: `window.sampleValues = ${sampleValues}` },
});

function expectSample(value) {
  expect(value).toStrictEqual(sampleValues());
  expect(value.cyclic.self).toBe(value.cyclic);
  expect(value.cyclic.shared[0]).toBe(value.cyclic.shared[1]);
  expect(value.error).toMatchObject({ name: "RangeError", code: "E_RANGE", cause: { message: "inner" } });
}

test("a long string survives wherever its characters fall between the pieces that carry it", async () => {
  const texts = [0, 1, 2, 3].map(
    (shift) => `\ufeff\0${"a".repeat(shift)}${"😀".repeat(200_000)}é${"z".repeat(300_000)}`,
  );
  const values = [...texts, new Uint8Array(), Uint8Array.of(1), "é".repeat(300_000)];
  expect(await shared.win.evaluate((given) => given, values)).toEqual(values);
});

test("every type crosses as a call's argument and as its result", async () => {
  await shared.win.evaluate("mullion.api.keep(sampleValues())");
  expectSample(received.pop());
  expectSample(await shared.win.evaluate("mullion.api.sample()"));
});

test("every type crosses to and from evaluate", async () => {
  expectSample(await shared.win.evaluate((value) => value, sampleValues()));
  const types = await shared.win.evaluate(
    ({ dates, map, error, buffer, views }) =>
      [dates[0], map, error, buffer, ...views].map((value) => value.constructor.name),
    sampleValues(),
  );
  expect(types).toEqual([
    "Date",
    "Map",
    "RangeError",
    "ArrayBuffer",
    "Uint8Array",
    "Int16Array",
    "Float64Array",
    "BigInt64Array",
    "DataView",
  ]);
});

test("every type crosses in events and in state", async () => {
  const { app, win } = shared;
  await win.evaluate(() => void mullion.events.once("ping", (data) => mullion.events.emit("pong", data)));
  const echoed = new Promise((resolve) => app.events.once("pong", resolve));
  app.events.emit("ping", sampleValues());
  expectSample(await echoed);

  app.state.set("values", "from node", sampleValues());
  await win.evaluate(() => mullion.state.set("values", "from page", mullion.state.get("values", "from node")));
  expectSample(app.state.get("values", "from page"));
});

test("a Buffer arrives as a Uint8Array, without the rest of its pool", async () => {
  const seen = await shared.win.evaluate(
    (bytes) => [bytes.constructor.name, bytes.buffer.byteLength, [...bytes]],
    Buffer.from("ab"),
  );
  expect(seen).toEqual(["Uint8Array", 2, [97, 98]]);
});

test.each([32 * 1024 - 100, 32 * 1024, 300_000, 20 * 1024 * 1024])("%i bytes cross both ways intact", async (size) => {
  const bytes = randomBytes(size);
  const digest = (data) => createHash("sha256").update(data).digest("hex");
  const [first, second] = await shared.win.evaluate((data) => mullion.api.echo([data, data.subarray(1)]), bytes);
  expect([digest(first), digest(second)]).toEqual([digest(bytes), digest(bytes.subarray(1))]);
});

test.each([
  ["ASCII", 'x"\n\t\\'],
  ["Latin-1", "é\0ÿ"],
  ["other scripts", "\ufeff日本🎉"],
  ["lone surrogates", "a\ud800"],
])("a long string of %s survives exactly", async (_, piece) => {
  const text = piece.repeat(100_000);
  const echoed = await shared.win.evaluate(
    async (sent) => [await mullion.api.echo(sent), await mullion.api.echo({ sent })],
    text,
  );
  expect(echoed[0] === text && echoed[1].sent === text).toBe(true);
});

test.each([3, 2_000_000])("%i bytes are sent as they were at the call, and stay usable", async (size) => {
  const [sent, detached] = await shared.win.evaluate(async (length) => {
    const bytes = new Uint8Array(length).fill(7);
    const reply = mullion.api.echo(bytes);
    bytes.fill(0);
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    return [(await reply).at(-1), bytes.length === 0];
  }, size);
  expect([sent, detached]).toEqual([7, true]);

  const bytes = new Uint8Array(size).fill(7);
  const last = shared.win.evaluate((data) => data.at(-1), bytes);
  bytes.fill(0);
  expect(await last).toBe(7);
});

test("other instances cross as toJSON() or as their own properties", async () => {
  class Point {
    x = 1;
    length() {}
  }
  const seen = await shared.win.evaluate((...values) => values, new Point(), new URL("https://example.org/"));
  expect(seen).toStrictEqual([{ x: 1 }, "https://example.org/"]);
});

test("a function or a symbol rejects with the path to it", async () => {
  const { app, win } = shared;
  app.bind("bad", () => ({ list: [1, { "a b": Symbol() }] }));
  await expect(win.evaluate("mullion.api.bad()")).rejects.toThrow('result.list[1]["a b"] is a symbol');
  await expect(win.evaluate("mullion.api.echo({ onDone() {} })")).rejects.toMatchObject({
    code: "UNSUPPORTED_VALUE",
    message: expect.stringContaining("arguments[0].onDone is a function"),
  });
  await expect(win.evaluate("({ run: alert })")).rejects.toThrow("result.run is a function");
  expect(() => app.state.set("a", "b", [() => {}])).toThrow("value[0] is a function");
});

test("no key pollutes a prototype on either side", async () => {
  const { app, win } = shared;
  const inPage = await win.evaluate(async () => {
    const hostile = JSON.parse('{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}');
    const results = [await mullion.api.echo(hostile), await mullion.api.echo(Object.assign(hostile, { rich: 1n }))];
    mullion.state.set("__proto__", "polluted", hostile);
    mullion.state.set("constructor", "prototype", hostile);
    mullion.events.emit("__proto__", hostile);
    return [{}.polluted, ...results.map((result) => [result.polluted, Object.hasOwn(result, "__proto__")])];
  });
  expect(inPage).toEqual([undefined, [undefined, true], [undefined, true]]);
  expect(Object.keys(app.state.get("__proto__", "polluted"))).toContain("__proto__");
  expect({}.polluted).toBeUndefined();
});
