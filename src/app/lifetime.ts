import { deferred, ignorable } from "../common/deferred.js";
import { appQuit } from "../engines/errors.js";
import { MullionError } from "../protocol/errors.js";
import { Lifecycle } from "./lifecycle.js";
import { quitOnSignals } from "./signals.js";

export interface LifetimeParts {
  /** Runs once it is certain that this process has no other app. */
  claim(): void;
  startEngine(): void;
  keepAlive(alive: boolean): void;
  /** Runs before the shutdown hooks. */
  beginQuit(): void;
  /** The hooks wait for this. */
  pagesLeft(): Promise<void> | undefined;
  /** Runs after them. */
  finishQuit(): Promise<void>;
  stopEngine(): void | Promise<void>;
  report(error: unknown, where: string): void;
}

let live: Lifetime | undefined;

/** An app's time as the one app of this process: from its creation, through running, until it has quit. */
export class Lifetime {
  readonly lifecycle = new Lifecycle((error) => this.fail(error, "a startup or shutdown hook"));
  readonly #parts: LifetimeParts;
  readonly #ended = deferred();
  readonly #holds = new Set<{ onQuit(): void }>();
  readonly #work = new Set<Promise<unknown>>();
  #hasEngine = false;
  #stopHearingSignals: (() => void) | undefined;
  #quitting: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;
  #isAwaited = false;

  constructor(parts: LifetimeParts) {
    if (live) {
      const message = "This process already has an App. Use that one, or await its quit() before creating another.";
      throw new MullionError("APP_EXISTS", message);
    }
    parts.claim();
    live = this;
    this.#parts = parts;
    ignorable(this.#ended.promise);
  }

  get isRunning(): boolean {
    return this.#stopHearingSignals !== undefined && !this.#quitting;
  }

  /** Settles once the app has quit. */
  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  /** Starts the engine, which alone neither runs hooks nor keeps the process alive. */
  ensureEngine(): void {
    if (this.#quitting) throw appQuit();
    if (this.#hasEngine) return;
    this.#parts.startEngine();
    this.#hasEngine = true;
  }

  /** Keeps the process alive for something that is pending, until the returned function is called or the app quits. */
  hold(onQuit: () => void = () => {}): () => void {
    this.ensureEngine();
    const hold = { onQuit };
    this.#holds.add(hold);
    this.#parts.keepAlive(true);
    return () => {
      if (this.#holds.delete(hold) && !this.#quitting) this.#parts.keepAlive(this.isRunning || this.#holds.size > 0);
    };
  }

  /** Keeps the engine for work that it answers later. Unlike `hold`, this also serves a shutdown hook. */
  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    const release = this.#quitting && this.#hasEngine ? undefined : this.hold();
    const started = work();
    this.#work.add(started);
    try {
      return await started;
    } finally {
      this.#work.delete(started);
      release?.();
    }
  }

  start(): void {
    this.ensureEngine();
    if (this.isRunning) return;
    this.#parts.keepAlive(true);
    this.#stopHearingSignals = quitOnSignals(() => void this.quit());
    this.lifecycle.begin();
  }

  async run(): Promise<void> {
    this.#isAwaited = true;
    if (!this.#quitting) this.start();
    return this.#ended.promise;
  }

  quit(): Promise<void> {
    if (!this.#quitting) {
      const ending = deferred();
      this.#quitting = ending.promise;
      for (const { onQuit } of this.#holds) onQuit();
      this.#parts.beginQuit();
      ending.resolve(this.#end());
    }
    // The end waits for a running hook, which may be the very one that awaits this promise.
    return this.lifecycle.isInsideHook ? Promise.resolve() : this.#quitting;
  }

  async #end(): Promise<void> {
    await this.lifecycle.end(this.#parts.pagesLeft);
    await this.#parts.finishQuit();
    await Promise.allSettled(this.#work);
    this.#stopHearingSignals?.();
    if (this.#hasEngine) {
      this.#hasEngine = false;
      this.#parts.keepAlive(true);
      await this.#parts.stopEngine();
      this.#parts.keepAlive(false);
    }
    live = undefined;
    if (this.#failure) this.#ended.reject(this.#failure.error);
    else this.#ended.resolve();
  }

  /** `run()` rejects with the first failure; any that nobody would see that way is reported. */
  fail(error: unknown, where: string): void {
    if (this.#failure || !this.#isAwaited) this.#parts.report(error, where);
    this.#failure ??= { error };
    void this.quit();
  }
}
