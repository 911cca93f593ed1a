import { type ElementPart, type NodePart, nodesOf } from "./parts.js";

function textOf(node: NodePart): string {
  return node.kind === "text" ? node.text : nodesOf(node).map(textOf).join("");
}

/** Elements of the same identity are one. There is one title, and one meta of each name. */
function identityOf(element: ElementPart): string {
  const { tag, attributes = {} } = element;
  if (tag === "title" || tag === "base") return tag;
  const name = tag === "meta" ? (attributes.name ?? attributes.property) : undefined;
  if (name !== undefined) return `meta ${name}`;
  const entries = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return JSON.stringify([tag, entries.sort(), textOf(element)]);
}

/** What the `Head` components of one window put in its head. */
export class HeadContent {
  readonly #parts = new Set<ElementPart>();
  readonly #changed: () => void;
  /** The scripts that this page has run, each with the element that ran it. */
  readonly #scripts = new Map<string, ElementPart>();

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  add(part: ElementPart): void {
    this.#parts.add(part);
    this.#changed();
  }

  delete(part: ElementPart): void {
    this.#parts.delete(part);
    this.#changed();
  }

  newPage(): void {
    this.#scripts.clear();
  }

  /** Without duplicates. The newest title or meta wins; of equal styles and scripts, the oldest stays. */
  nodes(isShown: (part: ElementPart) => boolean): ElementPart[] {
    const chosen = new Map<string, ElementPart | undefined>([["title", undefined]]);
    for (const node of [...this.#parts].filter(isShown).flatMap(nodesOf)) {
      if (node.kind === "text") continue;
      const identity = identityOf(node);
      if (node.tag === "script") {
        if (!this.#scripts.has(identity)) this.#scripts.set(identity, node);
        if (this.#scripts.get(identity) !== node) continue;
      }
      if (!chosen.has(identity) || /^(title|base|meta)$/.test(node.tag)) chosen.set(identity, node);
    }
    return [...chosen.values()].filter((node) => node !== undefined);
  }
}
