import type { ReadonlySignal } from "@preact/signals-core";
import type { AppWindow } from "../../window/app-window.js";
import type { Navigate, Route } from "../location.js";
import type { Markup } from "../markup.js";

/** A value, or a signal or a function that gives it. The UI follows the last two. */
export type Live<Value> = Value | ReadonlySignal<Value> | (() => Value);

/** Whatever can be shown. Booleans, `null` and `undefined` show nothing. */
export type Child =
  | Markup
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | readonly Child[]
  | ReadonlySignal<Child>
  | (() => Child | Promise<Child>);

/** A component's second argument. */
export interface ComponentContext {
  readonly window: AppWindow;
  /** The window's place among the hash routes. */
  readonly route: ReadonlySignal<Route>;
  readonly navigate: Navigate;
  /** Reruns this component's render function, and resolves when the page shows the result. */
  readonly forceUpdate: () => Promise<void>;
}

/** A function that runs once, and returns what to show or a render function. */
export type Component<Props = Record<never, never>> = (
  props: Props,
  context: ComponentContext,
) => Child | Promise<Child>;
