import type { Readable } from "node:stream";
import type { Call } from "./call.js";

export interface StreamSink {
  /** May throw, which ends the stream with that error. */
  item(value: unknown): void;
  end(result: unknown): void;
  fail(error: unknown): void;
  /** An error that the page can no longer be told about. */
  report(error: unknown): void;
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | null | undefined)?.[Symbol.asyncIterator] === "function";
}

/**
 * A Node stream's own iterator looks after it only from the first read until the last. So an earlier error would be
 * uncaught, and a stream that is never read, or that is waiting for data, would stay open.
 */
function iterate(source: AsyncIterable<unknown> & Partial<Pick<Readable, "on" | "destroy">>): AsyncIterator<unknown> {
  const iterator = source[Symbol.asyncIterator]();
  if (typeof source.on !== "function" || typeof source.destroy !== "function") return iterator;
  source.on("error", () => {});
  return {
    next: () => iterator.next(),
    async return() {
      source.destroy?.();
      return { done: true, value: undefined };
    },
  };
}

/** Feeds a page from an async iterable, never further ahead than the page has asked. */
export class OutgoingStream {
  readonly #iterator: AsyncIterator<unknown>;
  readonly #call: Call;
  readonly #sink: StreamSink;
  #credit = 0;
  #pumping = false;
  #stopped = false;

  constructor(source: AsyncIterable<unknown>, call: Call, sink: StreamSink) {
    this.#iterator = iterate(source);
    this.#call = call;
    this.#sink = sink;
  }

  pull(count: number): void {
    this.#credit += count;
    if (!this.#pumping) void this.#pump();
  }

  /** Runs the generator's `finally`: at once if it rests at a `yield`, otherwise when it reaches the next. */
  async stop(): Promise<void> {
    if (this.#stopped) return;
    this.#stopped = true;
    try {
      await this.#iterator.return?.();
    } catch (error) {
      this.#sink.report(error);
    }
  }

  async #pump(): Promise<void> {
    this.#pumping = true;
    try {
      for (; this.#credit > 0 && !this.#stopped; this.#credit--) {
        const { done, value } = await this.#call.run(() => this.#iterator.next(), []);
        if (this.#stopped) return;
        if (done) return this.#sink.end(value);
        this.#sink.item(value);
      }
      this.#pumping = false;
    } catch (error) {
      if (this.#stopped) return;
      this.#sink.fail(error);
      await this.stop();
    }
  }
}
