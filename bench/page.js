/**
 * What every contender's page runs. `host` has that contender's `echo(value)` and `print(line)`.
 * It is sent as source, so it must not refer to anything outside.
 */
export async function runInPage(host, { works, scale, passCount }) {
  const MiB = 1024 * 1024;
  const { echo } = host;
  const expectSame = (actual, expected) => {
    if (actual !== expected) throw new Error(`got ${actual} instead of ${expected}`);
  };
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const someBytes = () => new Uint8Array(16 * MiB * scale).fill(7);

  /** Each makes its input, then returns the function to time. That may return the number of units that it did. */
  const prepare = {
    sequential: () => async () => {
      const deadline = performance.now() + 400;
      let count = 0;
      for (; performance.now() < deadline; count++) expectSame(await echo(count), count);
      return count;
    },
    concurrent: () => async () => {
      const count = 5000 * scale;
      expectSame((await Promise.all(times(count, echo))).at(-1), count - 1);
    },
    string() {
      const text = "0123456789abcde ".repeat((4 * MiB * scale) / 16);
      return async () => expectSame((await echo(text)).length, text.length);
    },
    bytes() {
      const bytes = someBytes();
      return async () => expectSame((await echo(bytes))[bytes.length - 1], 7);
    },
    bytesByFetch() {
      const body = someBytes();
      return async () =>
        expectSame((await (await fetch("/echo", { method: "POST", body })).arrayBuffer()).byteLength, body.length);
    },
    objects() {
      const rows = times(10_000 * scale, (id) => ({ id, name: `row ${id}`, done: id % 2 === 0 }));
      return async () => expectSame((await echo(rows)).at(-1).id, rows.length - 1);
    },
    modules: (pass) => async () => {
      const modules = await Promise.all(times(500 * scale, (index) => import(`/modules/${index}.js?${pass}`)));
      expectSame(modules.at(-1).default, 500 * scale - 1);
    },
    file: (pass) => async () => {
      const reader = (await fetch(`/large.bin?${pass}`)).body.getReader();
      let size = 0;
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) size += chunk.value.length;
      expectSame(size, 256 * MiB * scale);
    },
  };

  const print = (record) => host.print(JSON.stringify(record));
  await echo(0);
  await print({ firstCall: true });
  for (const work of works) {
    try {
      const passes = [];
      for (let pass = 0; pass < passCount; pass++) {
        const run = prepare[work](pass);
        await new Promise((resolve) => setTimeout(resolve, 100));
        const start = performance.now();
        const units = (await run()) ?? 1;
        passes.push((performance.now() - start) / units);
      }
      await print({ work, passes });
    } catch (error) {
      await print({ work, error: String(error) });
    }
  }
  await print({ done: true });
}
