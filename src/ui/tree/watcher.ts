import { effect } from "@preact/signals-core";
import { runIn, type Scope } from "../scope.js";

export interface Place {
  readonly scope: Scope;
  readonly depth: number;
}

/**
 * Follows the signals that a live value reads. A change only schedules `update`, so any number of writes in a tick
 * cost one run, and a branch that is about to go never sees the state that ended it.
 */
export class Watcher {
  readonly place: Place;
  readonly update: () => void;
  isStale = false;
  #stop: (() => void) | undefined;

  constructor(place: Place, update: () => void) {
    this.place = place;
    this.update = update;
  }

  /** Returns or throws what `compute` does, and follows what it read either way. */
  track<Value>(compute: () => Value): Value {
    this.stop();
    let state: "new" | "returned" | "threw" = "new";
    let outcome: unknown;
    this.#stop = effect(() => {
      if (state !== "new") return this.invalidate();
      try {
        outcome = runIn(this.place.scope, compute);
        state = "returned";
      } catch (error) {
        outcome = error;
        state = "threw";
      }
    });
    if ((state as string) === "threw") throw outcome;
    return outcome as Value;
  }

  invalidate(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.place.scope.mount.stage.enqueue(this);
  }

  stop(): void {
    this.isStale = false;
    this.#stop?.();
    this.#stop = undefined;
  }
}
