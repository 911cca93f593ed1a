import { AsyncLocalStorage } from "node:async_hooks";
import { type Deferred, deferred } from "../common/deferred.js";
import { isThenable } from "../protocol/listeners.js";
import type { Message } from "../protocol/messages.js";
import type { BoundFunction } from "./bindings.js";
import { type CallingPage, IncomingCalls } from "./incoming-calls.js";

/** How long a page, and the calls that it makes, get to leave. */
export const UNLOAD_SECONDS = 3;

const running = new AsyncLocalStorage<Deferred<void>>();
let runningCount = 0;

/** Stops waiting for the last call that is running, if any, because it is about to wait for the end itself. */
export function releaseLastCall(): void {
  running.getStore()?.resolve();
}

/** The calls that a document makes as it leaves. They save its work, so they outlive it, and quitting waits for them. */
export class LastCalls {
  readonly calls: IncomingCalls;
  readonly #pending = new Map<Promise<void>, string>();

  constructor(page: CallingPage) {
    this.calls = new IncomingCalls(page);
  }

  get pendingNames(): string[] {
    return [...this.#pending.values()];
  }

  start(call: Message, bound: BoundFunction | undefined): void {
    this.calls.start(call, bound && ((...args) => this.#follow(call.name, () => bound(...args))));
  }

  async settled(): Promise<void> {
    await Promise.all(this.#pending.keys());
  }

  #follow(name: string, run: () => unknown): unknown {
    const done = deferred();
    runningCount++;
    this.#pending.set(done.promise, name);
    void done.promise.then(() => {
      this.#pending.delete(done.promise);
      // While it is enabled, every promise in the process is slower.
      if (--runningCount === 0) running.disable();
    });
    let outcome: Promise<unknown> | undefined;
    try {
      const result = running.run(done, run);
      if (!isThenable(result)) return result;
      outcome = Promise.resolve(result).finally(done.resolve);
      return outcome;
    } finally {
      if (!outcome) done.resolve();
    }
  }
}
