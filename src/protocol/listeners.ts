import { expectFunction, expectString } from "./errors.js";

export type Unsubscribe = () => void;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Runs app code whose throw or rejection must go to `onError` and not to the caller. */
export function guard(run: () => unknown, onError: (error: unknown) => void): void {
  try {
    const result = run();
    if (isThenable(result)) result.then(undefined, onError);
  } catch (error) {
    onError(error);
  }
}

interface Entry {
  listener: (...args: never) => unknown;
  once: boolean;
}

/** Listeners by event name. One that throws does not stop the others. */
export class Listeners<Events extends { [Name in keyof Events]: unknown[] }> {
  readonly #entries = new Map<keyof Events, Set<Entry>>();
  readonly #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  add<Name extends keyof Events>(name: Name, listener: (...args: Events[Name]) => unknown, once = false): Unsubscribe {
    expectString("The event's name", name);
    expectFunction("The listener", listener);
    const entry = { listener, once };
    this.#entries.set(name, (this.#entries.get(name) ?? new Set<Entry>()).add(entry));
    return () => this.#delete(name, entry);
  }

  /** Without a listener, removes all of that name. */
  remove(name: keyof Events, listener?: Entry["listener"]): void {
    for (const entry of this.#entries.get(name) ?? []) {
      if (!listener || entry.listener === listener) this.#delete(name, entry);
    }
  }

  has(name: keyof Events): boolean {
    return this.#entries.has(name);
  }

  emit<Name extends keyof Events>(name: Name, ...args: Events[Name]): void {
    const entries = this.#entries.get(name);
    if (!entries) return;
    for (const entry of [...entries]) {
      if (!entries.has(entry)) continue;
      if (entry.once) this.#delete(name, entry);
      guard(() => entry.listener(...(args as never)), this.#onError);
    }
  }

  #delete(name: keyof Events, entry: Entry): void {
    const entries = this.#entries.get(name);
    if (entries?.delete(entry) && entries.size === 0) this.#entries.delete(name);
  }
}
