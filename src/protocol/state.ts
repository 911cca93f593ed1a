import { type EncodeOptions, encode } from "./encode.js";
import type { Encoded } from "./encoded.js";
import { expectFunction, expectString, invalidArgument } from "./errors.js";
import { Listeners, type Unsubscribe } from "./listeners.js";
import { type Message, message } from "./messages.js";
import { Snapshot } from "./snapshot.js";

export type StateSource = "node" | "page";

export interface StateChange<Value = unknown> {
  namespace: string;
  key: string;
  /** `undefined` after a delete. */
  value: Value;
  from: StateSource;
}

/**
 * Values that Node and every window share. Node orders the writes, and all sides end up with the same values.
 *
 * @example
 * app.state.set("settings", "theme", "dark"); // in Node
 * mullion.state.get("settings", "theme"); // in a page, from its first script
 */
export interface SharedState {
  /** A read-only snapshot, or `undefined`. */
  get<Value = unknown>(namespace: string, key: string): Value | undefined;
  set(namespace: string, key: string, value: unknown): void;
  delete(namespace: string, key: string): void;
  /** Calls `listener` for each later change in these namespaces, this side's own included. */
  subscribe<Value = unknown>(
    namespaces: string | readonly string[],
    listener: (change: StateChange<Value>) => unknown,
    options?: { from?: StateSource },
  ): Unsubscribe;
}

/** Who made a write, as the id of its message. `echo` confirms a page's own write. */
export const Writer = { node: 0, page: 1, echo: 2 } as const;

export type Write = Message<"set" | "delete">;

function slotOf(namespace: string, key: string): string {
  expectString("The namespace", namespace);
  expectString("The key", key);
  return `${namespace.length}:${namespace}${key}`;
}

function addressOf(slot: string): { namespace: string; key: string } {
  const start = slot.indexOf(":") + 1;
  const end = start + Number.parseInt(slot, 10);
  return { namespace: slot.slice(start, end), key: slot.slice(end) };
}

/** One side's copy of the state. */
export class StateStore {
  readonly #slots = new Map<string, Snapshot>();
  readonly #listeners: Listeners<Record<string, [StateChange]>>;
  readonly #options: EncodeOptions;
  readonly #unannounced: StateChange[] = [];

  constructor(options: EncodeOptions, onError: (error: unknown) => void) {
    this.#options = options;
    this.#listeners = new Listeners(onError);
  }

  /** The write that would bring another copy's slot to this one's value. */
  current(slot: string): Write {
    const snapshot = this.#slots.get(slot);
    return message(snapshot ? "set" : "delete", Writer.node, slot, snapshot?.encoded);
  }

  all(): Write[] {
    return [...this.#slots.keys()].map((slot) => this.current(slot));
  }

  apply({ type, name: slot, value }: Write, from: StateSource): void {
    const snapshot = type === "set" ? new Snapshot(value, this.#options.limits) : undefined;
    if (snapshot) this.#slots.set(slot, snapshot);
    else if (!this.#slots.delete(slot)) return;

    const address = addressOf(slot);
    if (this.#listeners.has(address.namespace)) this.#announce({ ...address, value: snapshot?.read(), from });
  }

  /** The public API over this copy. `commit` must apply the write here and pass it on. */
  expose(commit: (write: Write) => void): SharedState {
    const write = (type: Write["type"], slot: string, value?: Encoded) =>
      commit(message(type, Writer.node, slot, value));
    return {
      get: <Value>(namespace: string, key: string) => this.#slots.get(slotOf(namespace, key))?.read() as Value,
      set: (namespace, key, value) => write("set", slotOf(namespace, key), encode(value, "value", this.#options)),
      delete: (namespace, key) => write("delete", slotOf(namespace, key)),
      subscribe: (namespaces, listener, options) =>
        this.#subscribe(namespaces, listener as (change: StateChange) => unknown, options?.from),
    };
  }

  /** A write made by a listener waits its turn, so that every listener sees the changes in order. */
  #announce(change: StateChange): void {
    if (this.#unannounced.push(Object.freeze(change)) > 1) return;
    for (const next of this.#unannounced) this.#listeners.emit(next.namespace, next);
    this.#unannounced.length = 0;
  }

  #subscribe(
    namespaces: string | readonly string[],
    listener: (change: StateChange) => unknown,
    from: StateSource | undefined,
  ): Unsubscribe {
    const names = new Set<string>(Array.isArray(namespaces) ? namespaces : [namespaces]);
    for (const name of names) expectString("The namespace", name);
    expectFunction("The listener", listener);
    if (from !== undefined && from !== "node" && from !== "page")
      throw invalidArgument("from", '"node" or "page"', from);

    const filtered = (change: StateChange) => (!from || change.from === from ? listener(change) : undefined);
    const subscriptions = [...names].map((name) => this.#listeners.add(name, filtered));
    return () => {
      for (const unsubscribe of subscriptions) unsubscribe();
    };
  }
}
