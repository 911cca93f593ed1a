import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode } from "../../../src/protocol/decode.ts";
import { encode, encodeThrown } from "../../../src/protocol/encode.ts";
import { LONG_STRING } from "../../../src/protocol/encoded.ts";
import { MullionError } from "../../../src/protocol/errors.ts";
import { DEFAULT_LIMITS } from "../../../src/protocol/limits.ts";
import { fromFrame, message, toFrame } from "../../../src/protocol/messages.ts";
import { Snapshot } from "../../../src/protocol/snapshot.ts";
import { sampleValues } from "../../support/values.js";

const codec = { limits: DEFAULT_LIMITS };
const seeded = { seed: 20_261_220, numRuns: 1000 };
const encoded = (value, options) => encode(value, "value", { ...codec, ...options });
const roundTrip = (value) => decode(encoded(value), codec);

const anyString = fc.string({ unit: fc.integer({ min: 0, max: 0xffff }).map((unit) => String.fromCharCode(unit)) });
const anyKey = fc.oneof(anyString, fc.constantFrom("__proto__", "constructor", "toJSON", "0", "7", "length"));
const { anyValue } = fc.letrec((tie) => ({
  anyValue: fc.oneof(
    { depthSize: "small" },
    fc.oneof(anyString, fc.double(), fc.boolean(), fc.bigInt(), fc.constantFrom(null, undefined, "ref", "array")),
    fc.oneof(fc.date({ noInvalidDate: true }), fc.uint8Array(), fc.float64Array(), fc.bigInt64Array()),
    fc.array(tie("anyValue"), { maxLength: 4 }),
    fc.array(fc.tuple(anyKey, tie("anyValue")), { maxLength: 4 }).map(Object.fromEntries),
    fc.array(fc.tuple(tie("anyValue"), tie("anyValue")), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(tie("anyValue"), { maxLength: 3 }).map((items) => new Set(items)),
  ),
}));

describe("the codec", () => {
  test("returns any value as it was", () => {
    fc.assert(
      fc.property(anyValue, (value) => isDeepStrictEqual(roundTrip(value), value)),
      seeded,
    );
  });

  test("keeps the shape of any graph of references", () => {
    const graphs = fc.array(fc.tuple(fc.constantFrom("object", "array", "map"), fc.array(fc.nat(), { maxLength: 3 })), {
      minLength: 1,
    });
    const edgesOf = (node) => (node instanceof Map ? [...node.values()] : Object.values(node));
    fc.assert(
      fc.property(graphs, (graph) => {
        const nodes = graph.map(([kind]) => ({ object: {}, array: [], map: new Map() })[kind]);
        for (const [from, [kind, targets]] of graph.entries()) {
          for (const [slot, to] of targets.entries()) {
            if (kind === "map") nodes[from].set(new Date(slot), nodes[to % nodes.length]);
            else nodes[from][slot] = nodes[to % nodes.length];
          }
        }
        const shapeOf = (all) => all.map((node) => edgesOf(node).map((target) => all.indexOf(target)));
        expect(shapeOf(roundTrip(nodes))).toEqual(shapeOf(nodes));
      }),
      seeded,
    );
  });

  test("writes plain JSON as just that, and keeps bytes out of the text", () => {
    expect(encoded({ a: [1, "two"] }).text).toBe('{"a":[1,"two"]}');
    const { text, buffers } = encoded({ file: new Uint8Array(100_000) });
    expect([text.length < 50, buffers[0].length]).toEqual([true, 100_000]);
  });

  test("numbers references rightly after a long string and after toJSON()", () => {
    const shared = {};
    const [, , first, second] = roundTrip(["x".repeat(LONG_STRING), { toJSON: () => ({}) }, shared, shared]);
    expect(first).toBe(second);
  });

  test("recognises values from another realm", () => {
    expect(
      roundTrip(runInNewContext("[new Map([[1, new Date(5)]]), new TypeError('a'), new Int8Array([1]), {}]")),
    ).toStrictEqual([new Map([[1, new Date(5)]]), new TypeError("a"), new Int8Array([1]), {}]);
  });

  test("refuses an endless sparse array without filling memory", () => {
    expect(() => encoded(new Array(2 ** 32 - 1))).toThrow("limits.messageBytes");
  });

  test("turns whatever is thrown into an Error, within the limits", () => {
    const thrown = (value, options = codec) => decode(encodeThrown(value, options), codec);
    const hostile = new Proxy({}, { get: () => JSON.parse("{") });
    expect(thrown({ message: "shaped", code: 4 })).toMatchObject({ message: "shaped", code: 4 });
    expect(thrown({ status: 4 }).cause).toEqual({ status: 4 });
    expect(thrown(hostile)).toBeInstanceOf(Error);
    expect(thrown(new Error("x".repeat(2000)), { limits: { ...DEFAULT_LIMITS, messageBytes: 1000 } }).code).toBe(
      "LIMIT_EXCEEDED",
    );
  });
});

describe("frames", () => {
  test("return any messages as they were", () => {
    const messages = fc.array(fc.tuple(fc.nat(), anyString, anyValue), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(messages, (sent) => {
        const frame = toFrame(sent.map(([id, name, value]) => message("call", id, name, encoded(value))));
        // The text crosses as UTF-8.
        const received = fromFrame({ ...frame, text: Buffer.from(frame.text).toString() });
        return isDeepStrictEqual(
          received.map(({ id, name, value }) => [id, name, decode(value, codec)]),
          sent,
        );
      }),
      { ...seeded, numRuns: 300 },
    );
  });

  test("that are damaged give values or a MullionError, and pollute nothing", () => {
    const valid = toFrame([message("call", 1, "a.b", encoded(sampleValues())), message("event", 0, "e", encoded([1]))]);
    const pieces = [
      "",
      "[",
      "]",
      "{",
      '"',
      "\t",
      "\n",
      "~",
      "9",
      "-",
      "null",
      '"__proto__"',
      '"constructor"',
      '"ref"',
      '"bytes"',
      '"Error"',
    ];
    const edits = fc.array(fc.tuple(fc.nat(valid.text.length), fc.nat(12), fc.constantFrom(...pieces)), {
      minLength: 1,
      maxLength: 3,
    });
    const tagged = fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(0, 1, -1, null, "__proto__", "length", "Uint32Array", "string", "-"),
        fc.dictionary(fc.constantFrom("name", "message", "stack", "cause", "__proto__"), tie("node")),
        fc.tuple(
          fc.constantFrom("ref", "bytes", "Error", "Map", "Set", "array", "bigint", "Date", "number", "AbortSignal"),
          tie("node"),
          tie("node"),
        ),
      ),
    })).node;
    const texts = fc.oneof(
      edits.map((all) =>
        all.reduce((text, [at, count, piece]) => text.slice(0, at) + piece + text.slice(at + count), valid.text),
      ),
      tagged.map((node) => `call\t1\t2\t\t~${JSON.stringify(node)}`),
    );
    const prototypes = [Object, Array, Error, Map].map((type) => type.prototype);
    const keysBefore = prototypes.map(Reflect.ownKeys);
    const outcomes = { decoded: 0, refused: 0 };
    fc.assert(
      fc.property(texts, (text) => {
        for (const { value } of fromFrame({ text, buffers: valid.buffers })) {
          try {
            decode(value, codec);
            outcomes.decoded++;
          } catch (error) {
            expect(error).toBeInstanceOf(MullionError);
            outcomes.refused++;
          }
        }
      }),
      { ...seeded, numRuns: 10_000 },
    );
    expect(Math.min(outcomes.decoded, outcomes.refused)).toBeGreaterThan(1000);
    expect(prototypes.map(Reflect.ownKeys)).toEqual(keysBefore);
  });
});

describe("a snapshot", () => {
  const snapshotOf = (value) => new Snapshot(encoded(value), DEFAULT_LIMITS);

  test("cannot be changed at any depth, and can be cloned for editing", () => {
    const value = snapshotOf({ map: new Map([[{}, new Set([[]])]]), date: new Date(0) }).read();
    const [[key, set]] = value.map;
    for (const change of [
      () => value.map.clear(),
      () => set.add(1),
      () => value.date.setTime(1),
      () => [...set][0].push(1),
      () => Object.assign(key, { a: 1 }),
    ]) {
      expect(change).toThrow();
    }
    expect(structuredClone(value).map.set(1, 1).size).toBe(2);
  });

  test("is the same object each time, unless it holds bytes", () => {
    const plain = snapshotOf(["x".repeat(LONG_STRING)]);
    expect(plain.read()).toBe(plain.read());
    const bytes = snapshotOf({ bytes: new Uint8Array([1]) });
    bytes.read().bytes[0] = 2;
    expect(bytes.read().bytes[0]).toBe(1);
  });
});
