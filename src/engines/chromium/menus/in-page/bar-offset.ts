// The bar lies inside the viewport, so the page is moved out from under it. Animations do that, because they change
// neither the page's DOM nor its style sheets, and no content security policy applies to them.
import { hangsFromTop, isPlacedInViewport, pixelsOf } from "./positions.js";

/** How long one frame may spend on looking at elements. Those nearest the root come first. */
const BUDGET_MS = 4;

export class BarOffset {
  readonly #moved = new Map<Element, Animation[]>();
  /** Elements to look at, and whether at their descendants too. */
  readonly #due = new Map<Element, boolean>();
  readonly #watcher = new MutationObserver((records) => this.#changed(records));
  #height = 0;
  #frame = 0;

  /** In the page's CSS pixels. */
  setHeight(height: number): void {
    if (height === this.#height) return;
    this.#height = height;
    for (const element of this.#moved.keys()) this.#release(element);
    this.#due.clear();
    this.#watcher.disconnect();
    if (height === 0) return;
    this.#watch(document);
    this.review();
    this.#work();
  }

  /** For when styles may have changed although the DOM has not. */
  review(element: Element | null = document.documentElement, isDeep = true): void {
    if (this.#height === 0 || !element) return;
    this.#due.set(element, isDeep || this.#due.get(element) === true);
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#work();
    });
  }

  #watch(root: Node): void {
    this.#watcher.observe(root, { subtree: true, childList: true, attributes: true });
  }

  #changed(records: MutationRecord[]): void {
    for (const { target, attributeName, addedNodes } of records) {
      // The page's first script should already find the room taken.
      if (target === document && document.documentElement) this.#fit(document.documentElement);
      if (attributeName) this.review(target as Element, attributeName !== "style");
      for (const node of addedNodes) {
        if (node instanceof HTMLStyleElement || target instanceof HTMLStyleElement) this.review();
        else if (node instanceof Element) this.review(node);
      }
    }
    for (const element of this.#moved.keys()) if (!element.isConnected) this.#release(element);
  }

  #work(): void {
    let end: number | undefined;
    for (const [element, isDeep] of this.#due) {
      if (end && performance.now() > end) {
        this.review(element, isDeep);
        return;
      }
      this.#due.delete(element);
      if (!(element instanceof HTMLElement && element.isConnected)) continue;
      this.#fit(element);
      // The first element pays for the styles that the browser was about to compute anyway.
      end ??= performance.now() + BUDGET_MS;
      if (!isDeep) continue;
      const { shadowRoot } = element;
      if (shadowRoot) this.#watch(shadowRoot);
      for (const parent of [element, shadowRoot]) {
        for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) this.#due.set(child, true);
      }
    }
  }

  #fit(element: HTMLElement): void {
    this.#release(element);
    // The browser's viewer is placed against the viewport from inside a closed shadow root.
    if (element === document.body && document.contentType === "application/pdf")
      this.#hold(element, { position: "relative" });
    const { position } = getComputedStyle(element);
    const isInFlow = position === "static" || position === "relative";
    const isRoot = element === document.documentElement;
    if (isInFlow && !isRoot && element.offsetHeight < innerHeight - 1) return;
    const style = element.computedStyleMap();
    const bar = `${this.#height / element.currentCSSZoom}px`;
    if (isRoot) {
      this.#hold(element, { paddingTop: bar }, "add");
      const scrollPadding = pixelsOf(style.get("scroll-padding-top")) ?? 0;
      this.#hold(element, { boxSizing: "border-box", scrollPaddingTop: `calc(${scrollPadding}px + ${bar})` });
      return;
    }
    if (hangsFromTop(element, style, this.#height)) this.#hold(element, { top: bar }, "add");
    for (const [name, property] of [
      ["height", "height"],
      ["min-height", "minHeight"],
      ["max-height", "maxHeight"],
    ] as const) {
      const value = style.get(name);
      const isFull =
        Math.abs((pixelsOf(value) ?? -1) - innerHeight) < 1 ||
        (`${value}` === "100%" && isPlacedInViewport(element, position));
      if (isFull) this.#hold(element, { [property]: `calc(100vh - ${bar})` });
    }
  }

  #hold(element: Element, style: Keyframe, composite: CompositeOperation = "replace"): void {
    const animation = element.animate([style, style], { fill: "both", composite });
    animation.persist();
    // A page may cancel all of its document's animations.
    animation.oncancel = () => this.review(element, false);
    this.#moved.set(element, [...(this.#moved.get(element) ?? []), animation]);
  }

  #release(element: Element): void {
    for (const animation of this.#moved.get(element) ?? []) {
      animation.oncancel = null;
      animation.cancel();
    }
    this.#moved.delete(element);
  }
}
