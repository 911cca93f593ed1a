import type { EventSource } from "../common/emitter.js";

export interface UnloadEvents {
  /** A `beforeunload` handler objects to a navigation or to closing. The page stands still until the answer. */
  objected: { answer(mayLeave: boolean): void };
  /** The engine has asked the user about an objection to a navigation itself, and the page stays. */
  stayed: null;
}

/** How a window's page leaves. The caller bounds each wait, as a page may hang. */
export interface Unloader extends EventSource<UnloadEvents> {
  /** The app may now refuse a request to close. For an engine in which hearing of one has a price. */
  closingGuarded?(): void;
  /** Runs the `beforeunload` handlers of an open window, and resolves once any objection has been answered. */
  runBeforeUnload(): Promise<void>;
  /**
   * Follows the window's `close()`. Runs the handlers of `beforeunload`, unless they have just run, and of
   * `visibilitychange`, `pagehide` and `unload`; objections and dialogs do not hold them up. Resolves when what they
   * have stored would outlast the process, their requests have ended, and their frames have been received. A
   * navigation is called off; if it is too far along for that, this resolves when the document has gone.
   *
   * @param answerCalls For as long as the document lives, this waits for Node's answers to it.
   */
  unload(answerCalls: () => Promise<void>): Promise<void>;
  /** The URLs of the requests that `unload` is waiting for. */
  pendingRequests(): string[];
}
