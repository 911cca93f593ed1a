import type { ReadonlySignal } from "@preact/signals-core";
import { invalidArgument } from "../protocol/errors.js";
import { currentScope, type Scope } from "./scope.js";
import type { Child, Component } from "./types/component.js";
import type { IntrinsicElements } from "./types/elements.js";

export type Props = Record<string, unknown>;

/** A description of an element or a component, from JSX or `h()`. It is inert until it is shown, and can be reused. */
export class Markup {
  /** Keeps data from passing for markup in types, as `instanceof` does at run time. */
  declare private readonly brand: never;
  /** @internal */
  readonly type: string | Component<never>;
  /** @internal */
  readonly props: Props;
  /** @internal */
  readonly key: unknown;
  /** @internal The component that wrote it, which need not be the one that shows it. */
  readonly owner: Scope | undefined = currentScope();

  /** @internal */
  constructor(type: unknown, props: Props, key: unknown) {
    if (typeof type !== "string" && typeof type !== "function") {
      throw invalidArgument("An element's type", "a tag name or a component", type);
    }
    this.type = type as Markup["type"];
    this.props = props;
    this.key = key ?? undefined;
  }
}

/** Groups children without an element around them: `<>…</>`. */
export function Fragment(props: { children?: Child }): Child {
  return props.children;
}

const BUILT_IN = new WeakSet<object>();

/** Marks components whose errors and updates count as those of the app's component that uses them. */
export function markBuiltIn(...components: object[]): void {
  for (const component of components) BUILT_IN.add(component);
}

export const isBuiltIn = (component: object): boolean => BUILT_IN.has(component);

type Keyed<Given> = "key" extends keyof Given ? Given : Given & { key?: unknown };
type ChildrenOf<Given> = Given extends { children?: infer Children }
  ? [children: Children] | (Child extends Children ? Child[] : [])
  : Child[];
type WithOptionalChildren<Given> = Omit<Given, "children"> & Partial<Pick<Given, keyof Given & "children">>;

/**
 * Describes an element or a component without JSX.
 *
 * @example
 * h("button", { onClick: () => count.value++ }, "Clicked ", count, " times");
 */
export function h<Tag extends keyof IntrinsicElements>(
  tag: Tag,
  props?: (IntrinsicElements[Tag] & { [name: `${string}-${string}`]: unknown }) | null,
  ...children: Child[]
): Markup;
export function h<Item>(
  component: (props: { each: readonly Item[]; children: () => Child }) => Child,
  props: {
    each: readonly Item[] | ReadonlySignal<readonly Item[]> | (() => readonly Item[]);
    key?: ((item: Item) => unknown) | keyof Item;
    fallback?: Child;
  },
  row: (item: Item, index: ReadonlySignal<number>) => Child,
): Markup;
export function h<Given extends object>(
  component: Component<Given>,
  props?: NoInfer<Keyed<WithOptionalChildren<Given>>> | null,
  ...children: NoInfer<ChildrenOf<Given>>
): Markup;
export function h(type: unknown, given?: object | null, ...children: unknown[]): Markup {
  if (given != null && (typeof given !== "object" || Array.isArray(given) || given instanceof Markup)) {
    throw invalidArgument("The second argument of h()", "an object of props or null, with children after it", given);
  }
  const props: Props = { ...given };
  if (children.length > 0) props.children = children.length === 1 ? children[0] : children;
  return create(type, props, props.key);
}

/** Components whose `key` is a prop of their own, and not their identity among their siblings. */
export const TAKES_KEY = new WeakSet<object>();

export function create(type: unknown, props: Props, key?: unknown): Markup {
  if (key === undefined || typeof type !== "function" || !TAKES_KEY.has(type)) return new Markup(type, props, key);
  return new Markup(type, { ...props, key }, undefined);
}
