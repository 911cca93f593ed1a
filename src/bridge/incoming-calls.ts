import { decode, malformed } from "../protocol/decode.js";
import { type EncodeOptions, encode, encodeThrown } from "../protocol/encode.js";
import { describe, MullionError } from "../protocol/errors.js";
import { limitExceeded } from "../protocol/limits.js";
import { isThenable } from "../protocol/listeners.js";
import { type Message, message, type NodeMessageType } from "../protocol/messages.js";
import type { BoundFunction } from "./bindings.js";
import { Call } from "./call.js";
import { isAsyncIterable, OutgoingStream } from "./outgoing-stream.js";

export interface CallingPage {
  readonly window: unknown;
  readonly origin: string;
  readonly codec: EncodeOptions;
  post(outgoing: Message<NodeMessageType>): void;
  report(error: unknown, where: string): void;
}

interface Pending {
  call: Call;
  stream?: OutgoingStream;
}

/** Runs one document's calls and sends it the results. */
export class IncomingCalls {
  readonly #page: CallingPage;
  readonly #borrowing: EncodeOptions;
  readonly #pending = new Map<number, Pending>();

  constructor(page: CallingPage) {
    this.#page = page;
    this.#borrowing = { ...page.codec, borrow: true };
  }

  start({ id, name, value }: Message, bound: BoundFunction | undefined): void {
    if (this.#pending.has(id)) return;
    const call = new Call(this.#page);
    const { limits } = this.#page.codec;
    this.#pending.set(id, { call });
    try {
      if (this.#pending.size > limits.pendingCalls) throw limitExceeded("pendingCalls", limits);
      if (!bound) {
        throw new MullionError(
          "UNKNOWN_BINDING",
          `Nothing is bound as ${describe(name)}. Bind it in Node with app.bind().`,
        );
      }
      const args = decode(value, { limits, isArguments: true, signal: () => call.signal });
      if (!Array.isArray(args)) throw malformed("the arguments are not a list");
      const result = call.run(() => bound(...args));
      if (isThenable(result)) void this.#await(id, name, result);
      else this.#succeed(id, name, result);
    } catch (error) {
      this.#fail(id, error);
    }
  }

  pull(id: number, count: unknown): void {
    if (typeof count === "number" && count > 0) this.#pending.get(id)?.stream?.pull(count);
  }

  abort(id: number, reason: unknown): void {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    pending?.call.abort(reason);
    void pending?.stream?.stop();
  }

  abortAll(reason: unknown): void {
    for (const id of this.#pending.keys()) this.abort(id, reason);
  }

  async #await(id: number, name: string, result: PromiseLike<unknown>): Promise<void> {
    try {
      this.#succeed(id, name, await result);
    } catch (error) {
      this.#fail(id, error);
    }
  }

  #succeed(id: number, name: string, result: unknown): void {
    if (isAsyncIterable(result)) this.#openStream(id, name, result);
    else this.#resolve(id, result);
  }

  #resolve(id: number, result: unknown): void {
    if (!this.#pending.has(id)) return;
    this.#page.post(message("resolve", id, "", encode(result, "result", this.#borrowing)));
    this.#pending.delete(id);
  }

  #fail(id: number, error: unknown): void {
    if (this.#pending.delete(id)) this.#page.post(message("reject", id, "", encodeThrown(error, this.#page.codec)));
  }

  #openStream(id: number, name: string, source: AsyncIterable<unknown>): void {
    const pending = this.#pending.get(id);
    const stream = new OutgoingStream(source, pending?.call ?? new Call(this.#page), {
      item: (value) => this.#page.post(message("yield", id, "", encode(value, "item", this.#borrowing))),
      end: (result) => this.#resolve(id, result),
      fail: (error) => this.#fail(id, error),
      report: (error) => this.#page.report(error, `the clean-up of the stream ${name}`),
    });
    if (pending) {
      pending.stream = stream;
      this.#page.post(message("stream", id));
    } else {
      void stream.stop();
    }
  }
}
