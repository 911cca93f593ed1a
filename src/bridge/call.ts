import { MullionError } from "../protocol/errors.js";

/** Who is calling a bound function. */
export interface Caller<Window> {
  readonly window: Window;
  /** The calling page's origin, such as `app://localhost`. */
  readonly origin: string;
  /** Aborts when the caller does, or when its page navigates, closes or crashes. */
  readonly signal: AbortSignal;
}

export interface CallOrigin extends Omit<Caller<unknown>, "signal"> {
  /** Aborts when the page navigates, closes or crashes. */
  readonly gone: AbortSignal;
}

let running: Call | undefined;

/** One call from a page. */
export class Call {
  readonly #page: CallOrigin;
  // Made on demand: they cost more than the rest of a small call.
  #controller?: AbortController;
  #signal?: AbortSignal;

  constructor(page: CallOrigin) {
    this.#page = page;
  }

  /** It outlives the call, for the sake of what that leaves running, such as a watcher. */
  get signal(): AbortSignal {
    this.#signal ??= AbortSignal.any([this.#ensureController().signal, this.#page.gone]);
    return this.#signal;
  }

  get caller(): Caller<unknown> {
    const call = this;
    return {
      window: this.#page.window,
      origin: this.#page.origin,
      get signal() {
        return call.signal;
      },
    };
  }

  abort(reason: unknown): void {
    this.#ensureController().abort(reason);
  }

  /** Runs code that finds this call through `currentCaller()` until its first `await`. */
  run<Args extends unknown[], Result>(code: (...args: Args) => Result, args: Args): Result {
    const outer = running;
    running = this;
    try {
      return code(...args);
    } finally {
      running = outer;
    }
  }

  #ensureController(): AbortController {
    this.#controller ??= new AbortController();
    return this.#controller;
  }
}

export function currentCaller(): Caller<unknown> {
  if (running) return running.caller;
  throw new MullionError(
    "NO_CURRENT_CALL",
    "No page is calling. Use currentCall() inside a bound function, before its first await.",
  );
}
