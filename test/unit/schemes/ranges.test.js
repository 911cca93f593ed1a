import fc from "fast-check";
import { expect, test } from "vitest";
import { rangedReply } from "../../../src/schemes/ranges.ts";

const SEEDED = { seed: 20_261, numRuns: 1000 };
const bodies = fc.uint8Array({ maxLength: 40, size: "max" });
const offsets = fc.nat(50);

const reply = (body, asked, headers = {}) =>
  rangedReply(asked, headers, body.length, ({ start, end }) => body.subarray(start, end));

function expectPart(body, range, start, part) {
  const { status, headers, body: sent } = reply(body, { range });
  if (part.length === 0) return expect([status, headers["content-range"]]).toEqual([416, `bytes */${body.length}`]);
  expect([status, sent, headers["content-length"]]).toEqual([206, part, String(part.length)]);
  expect(headers["content-range"]).toBe(`bytes ${start}-${start + part.length - 1}/${body.length}`);
}

test("each form of range gives its bytes, or 416 if it has none", () => {
  const property = fc.property(bodies, offsets, offsets, (body, first, more) => {
    expectPart(body, `bytes=${first}-${first + more}`, first, body.slice(first, first + more + 1));
    expectPart(body, `bytes=${first}-`, first, body.slice(first));
    const start = Math.max(0, body.length - more);
    expectPart(body, `bytes=-${more}`, start, body.slice(start));
  });
  fc.assert(property, SEEDED);
});

test("whatever the header says, the reply describes the bytes that it holds", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123459--,= x", "9".repeat(30)), maxLength: 8 });
  const property = fc.property(bodies, text, (body, spec) => {
    const { status, headers, body: sent } = reply(body, { range: `bytes=${spec}` });
    const [, start, last] = /^bytes (\d+)-(\d+)\//.exec(headers["content-range"]) ?? [];
    expect(sent).toEqual(
      { 200: body, 206: body.slice(Number(start), Number(last) + 1), 416: new Uint8Array() }[status],
    );
  });
  fc.assert(property, SEEDED);
});

test.each([
  { range: "lines=0-1" },
  { range: "bytes=a-b" },
  { range: "bytes=0-0,2-2" },
  { range: "bytes=0-0", "if-range": '"old"' },
])("%o gives the whole body", (asked) =>
  expect(reply(Uint8Array.of(1, 2, 3), asked, { etag: '"new"' }).status).toBe(200),
);
