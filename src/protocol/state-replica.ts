import { type SharedState, type StateStore, type Write, Writer } from "./state.js";

/**
 * A page's copy of the state. Its own writes show at once. Until Node has echoed one, other writes to that slot
 * are ignored: Node ordered them earlier, so the page's write replaces them everywhere.
 */
export class StateReplica {
  readonly api: SharedState;
  readonly #store: StateStore;
  readonly #unconfirmed = new Map<string, number>();

  constructor(store: StateStore, send: (write: Write) => void) {
    this.#store = store;
    this.api = store.expose((write) => {
      this.#unconfirmed.set(write.name, (this.#unconfirmed.get(write.name) ?? 0) + 1);
      send(write);
      store.apply(write, "page");
    });
  }

  receive(write: Write): void {
    const unconfirmed = this.#unconfirmed.get(write.name) ?? 0;
    if (write.id !== Writer.echo) {
      if (unconfirmed === 0) this.#store.apply(write, write.id === Writer.page ? "page" : "node");
    } else if (unconfirmed > 1) {
      this.#unconfirmed.set(write.name, unconfirmed - 1);
    } else {
      this.#unconfirmed.delete(write.name);
    }
  }
}
