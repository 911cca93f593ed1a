/** The key of a bound object's method that runs when the app starts. It is passed the app. */
export const startup: unique symbol = Symbol.for("mullion.startup");
/** The key of a bound object's method that runs when the app quits. */
export const shutdown: unique symbol = Symbol.for("mullion.shutdown");

export interface Step {
  start?: (() => unknown) | undefined;
  stop?: (() => unknown) | undefined;
}

/** Runs startup hooks one after another, and shutdown hooks in the reverse order. */
export class Lifecycle {
  readonly #onFailure: (error: unknown) => void;
  readonly #steps: Step[] = [];
  readonly #unstarted = new Set<Step>();
  #phase: "idle" | "live" | "ending" = "idle";
  #starting: Promise<void> | undefined;

  constructor(onFailure: (error: unknown) => void) {
    this.#onFailure = onFailure;
  }

  /** Undefined when no startup hook is running or waiting; otherwise a promise for that moment. */
  get starting(): Promise<void> | undefined {
    return this.#starting;
  }

  /** A step that is added to a running app starts straight away. */
  add(step: Step): void {
    this.#steps.push(step);
    if (step.start) this.#unstarted.add(step);
    if (this.#phase === "live") this.begin();
  }

  begin(): void {
    this.#phase = "live";
    if (this.#unstarted.size > 0) this.#starting ??= this.#startAll();
  }

  /** Lets a running startup hook finish, then stops every step but those that never started. */
  async end(): Promise<void> {
    this.#phase = "ending";
    await this.#starting;
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      try {
        if (!this.#unstarted.has(step)) await step.stop?.();
      } catch (error) {
        this.#onFailure(error);
      }
    }
  }

  async #startAll(): Promise<void> {
    // The code that started the app finishes first, so a hook never runs inside createWindow() or bind().
    await undefined;
    try {
      for (const step of this.#unstarted) {
        if (this.#phase !== "live") break;
        await step.start?.();
        this.#unstarted.delete(step);
      }
    } catch (error) {
      this.#phase = "ending";
      this.#onFailure(error);
    }
    this.#starting = undefined;
  }
}
