/**
 * Focuses the elements that ask for it, as their batch ends. The engine is not shown the attribute: it would act on
 * it at its next frame, and take the focus back from wherever that has gone since.
 */
export class Autofocus {
  readonly #asking = new WeakSet<Node>();
  readonly #new = new Set<HTMLElement>();

  has(node: Node): boolean {
    return this.#asking.has(node);
  }

  set(element: HTMLElement, isAsking: boolean): void {
    for (const set of [this.#asking, this.#new]) set[isAsking ? "add" : "delete"](element);
    if (!isAsking) element.removeAttribute("autofocus");
  }

  /** Ends a batch. */
  finish(): void {
    const elements = [...this.#new];
    this.#new.clear();
    // These look for the attribute when they open.
    for (const element of elements) if (element.closest("dialog, [popover]")) element.autofocus = true;
    elements.at(-1)?.focus();
  }
}
