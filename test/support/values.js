/** One of each kind of value that crosses. It is also run in pages, so it must not refer to anything outside. */
export function sampleValues() {
  const shared = { name: "shared" };
  const cyclic = { shared: [shared, shared] };
  cyclic.self = cyclic;
  return {
    json: { text: "a", number: 1.5, yes: true, nothing: null, list: [1, [2]] },
    undefined: [undefined, { gone: undefined }],
    numbers: [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 5e-324],
    bigints: [0n, -(2n ** 200n)],
    dates: [new Date(1e12), new Date(Number.NaN)],
    map: new Map([[{ key: 1 }, new Set([1, "1"])]]),
    error: Object.assign(new RangeError("outer", { cause: new Error("inner") }), { code: "E_RANGE" }),
    buffer: new Uint8Array([1, 2, 3]).buffer,
    views: [
      new Uint8Array(0),
      new Int16Array([-1, 2]),
      new Float64Array([0.1]),
      new BigInt64Array([-1n]),
      new DataView(new ArrayBuffer(3)),
    ],
    strings: [
      "",
      "\"'`\\",
      "\0\t\n\r\u2028",
      "日本語 🎉 עברית",
      "\ud800 \udfff",
      "\ufeffBOM",
      '["ref",0]',
      "~1",
      "</script>",
    ],
    cyclic,
  };
}
