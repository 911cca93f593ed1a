import type { EncodeOptions } from "../protocol/encode.js";
import { message } from "../protocol/messages.js";
import { Snapshot } from "../protocol/snapshot.js";
import { type SharedState, StateStore, type Write, Writer } from "../protocol/state.js";

/** The way to one page's copy of the state. */
export interface Replica {
  post(write: Write): void;
  /** The write may be replaced by a later one to the same slot while the page is behind. */
  postLatest(write: Write): void;
}

/** Node's copy of the state, which decides the order of all writes. */
export class StateHub {
  readonly api: SharedState;
  readonly #store: StateStore;
  readonly #codec: EncodeOptions;
  readonly #replicas = new Set<Replica>();

  constructor(codec: EncodeOptions, onError: (error: unknown) => void) {
    this.#codec = codec;
    this.#store = new StateStore(codec, onError);
    this.api = this.#store.expose((write) => this.#commit(write));
  }

  /** Returns the writes that bring a new replica up to date; it is sent all later ones. */
  join(replica: Replica): Write[] {
    this.#replicas.add(replica);
    return this.#store.all();
  }

  leave(replica: Replica): void {
    this.#replicas.delete(replica);
  }

  /** Throws if the write is malformed, after taking the writer back to the value that everyone else has. */
  receive({ type, name, value }: Write, writer: Replica): void {
    writer.post(message(type, Writer.echo, name));
    try {
      new Snapshot(value, this.#codec.limits).read();
    } catch (error) {
      writer.post(this.#store.current(name));
      throw error;
    }
    this.#commit(message(type, Writer.page, name, value), writer);
  }

  #commit(write: Write, writer?: Replica): void {
    // Passed on before listeners run, since they may write in turn.
    for (const replica of this.#replicas) if (replica !== writer) replica.postLatest(write);
    this.#store.apply(write, writer ? "page" : "node");
  }
}
