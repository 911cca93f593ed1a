/** Applies the app's `<style>` elements as constructed sheets, where the page's CSP has turned them away. */
export class Styles {
  readonly #elements = new Map<HTMLStyleElement, { sheet: CSSStyleSheet; text: string } | undefined>();

  add(element: HTMLStyleElement): void {
    this.#elements.set(element, undefined);
  }

  refresh(): void {
    for (const [element, adopted] of this.#elements) {
      if (!element.isConnected) {
        this.#elements.delete(element);
        if (adopted) document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => one !== adopted.sheet);
      } else if (!element.sheet && adopted?.text !== element.textContent) {
        const sheet = adopted?.sheet ?? new CSSStyleSheet({ media: element.media });
        const text = element.textContent ?? "";
        sheet.replaceSync(text);
        if (!adopted) document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
        this.#elements.set(element, { sheet, text });
      }
    }
  }
}
