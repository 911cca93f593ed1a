import { MullionError } from "../protocol/errors.js";
import type { Mullion, Remote } from "./types.js";

export type { EventBus } from "../protocol/event-bus.js";
export type { StateChange } from "../protocol/state.js";
export type { Mullion, PageState, Received, Remote } from "./types.js";

/** Whether this page has `mullion`, as a trusted top-level page of an app does. */
export function isAvailable(): boolean {
  return Reflect.get(globalThis, "MullionReady") === true;
}

/** The global `mullion`, typed: its `api`, `state`, `events` and `window`. */
export function runtime<Api = unknown>(): Mullion<Api> {
  if (isAvailable()) return Reflect.get(globalThis, "mullion");
  throw new MullionError(
    "NOT_CONNECTED",
    "This page has no connection to Node. Open it as the top-level page of a Mullion window, " +
      "from one of the app's schemes or from an origin listed in trustedOrigins.",
  );
}

/**
 * The app's bindings, typed from the object that Node binds.
 *
 * @example
 * import type { Api } from "../main.js";
 * const sum = await connect<Api>().math.add(2, 3);
 */
export function connect<Api>(): Remote<Api> {
  return runtime<Api>().api;
}
