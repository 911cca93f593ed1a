import { decode } from "./decode.js";
import type { Encoded } from "./encoded.js";
import { MullionError } from "./errors.js";
import type { Limits } from "./limits.js";

const MUTATORS = new Map<unknown, string[]>([
  [Map.prototype, ["set", "delete", "clear"]],
  [Set.prototype, ["add", "delete", "clear"]],
  [Date.prototype, Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith("set"))],
]);

function refuseChange(): never {
  throw new MullionError("READ_ONLY", "Values read from state are read-only. Pass a changed copy to state.set().");
}

function freezeDeeply(value: unknown): void {
  if (typeof value !== "object" || value === null || Object.isFrozen(value) || ArrayBuffer.isView(value)) return;
  // Freezing does not stop these methods.
  for (const name of MUTATORS.get(Object.getPrototypeOf(value)) ?? []) {
    Object.defineProperty(value, name, { value: refuseChange });
  }
  Object.freeze(value);
  if (value instanceof Map) for (const key of value.keys()) freezeDeeply(key);
  if (value instanceof Error) freezeDeeply(value.cause);
  const isCollection = value instanceof Map || value instanceof Set;
  for (const item of isCollection ? value.values() : Object.values(value)) freezeDeeply(item);
}

/** A value in state: kept encoded for passing on, and decoded when first read. */
export class Snapshot {
  readonly encoded: Encoded;
  readonly #limits: Limits;
  #decoded?: { value: unknown };

  constructor(encoded: Encoded, limits: Limits) {
    this.encoded = encoded;
    this.#limits = limits;
  }

  /** Deeply frozen. Bytes cannot be frozen, so a value that holds any is a new copy each time. */
  read(): unknown {
    if (this.#decoded) return this.#decoded.value;
    const { text, buffers } = this.encoded;
    const value = decode({ text, buffers: buffers.map((bytes) => new Uint8Array(bytes)) }, { limits: this.#limits });
    freezeDeeply(value);
    if (buffers.length === 0) this.#decoded = { value };
    return value;
  }
}
