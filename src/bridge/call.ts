import { MullionError } from "../protocol/errors.js";

/** Who is calling a bound function. */
export interface Caller<Window> {
  readonly window: Window;
  /** The calling page's origin, such as `app://localhost`. */
  readonly origin: string;
  /** Aborts when the caller does, or when its page navigates, closes or crashes. */
  readonly signal: AbortSignal;
}

let running: Call | undefined;

/** One call from a page, from its arrival until it has settled. */
export class Call {
  readonly #page: Omit<Caller<unknown>, "signal">;
  // Made on demand: a controller costs more than the rest of a small call.
  #controller?: AbortController;

  constructor(page: Omit<Caller<unknown>, "signal">) {
    this.#page = page;
  }

  get signal(): AbortSignal {
    return this.#ensureController().signal;
  }

  get caller(): Caller<unknown> {
    return { window: this.#page.window, origin: this.#page.origin, signal: this.signal };
  }

  abort(reason: unknown): void {
    this.#ensureController().abort(reason);
  }

  /** Runs app code, which finds this call through `currentCaller()` until its first `await`. */
  run<Result>(code: () => Result): Result {
    const outer = running;
    running = this;
    try {
      return code();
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
