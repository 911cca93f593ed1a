export { batch, type ReadonlySignal, type Signal, untracked } from "@preact/signals-core";
export { For, type ForProps, Head, Show, type ShowProps, Switch, type SwitchProps, WindowEvents } from "./flow.js";
// Compilers fall back on `createElement` for a `key` that follows a spread.
export { h, h as createElement } from "./h.js";
export { type HookContext, onMount, onUnmount, onUpdate, type UpdateContext } from "./hooks.js";
export type { JSX } from "./jsx-runtime.js";
export type { Navigate, NavigateOptions, Route } from "./location.js";
export { Fragment, type Markup } from "./markup.js";
export { forceUpdate, type Mounted, type MountOptions, mount, rendered } from "./mount.js";
export { type ElementRef, ref } from "./ref.js";
export { navigate, type RouteProps, Router, type RouterProps } from "./router.js";
export { computed, effect, read, signal } from "./signals.js";
export type * from "./types/component.js";
export type { BindProp, ClassValue, HtmlProps, StyleProperties } from "./types/elements.js";
export type * from "./types/events.js";
