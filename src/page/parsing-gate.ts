/** Holds tasks, in order, until the document is parsed and its scripts have run. */
export class ParsingGate {
  #waiting: (() => void)[] | undefined = document.readyState === "complete" ? undefined : [];

  constructor() {
    // On the window, this hears the event after the page's own listeners on the document.
    addEventListener("DOMContentLoaded", this.open);
  }

  readonly whenParsed = (task: () => void): void => (this.#waiting ? void this.#waiting.push(task) : task());

  /** Also for a load that was stopped, of which the document gets no event. */
  readonly open = (): void => {
    const tasks = this.#waiting ?? [];
    this.#waiting = undefined;
    for (const task of tasks) task();
  };
}
