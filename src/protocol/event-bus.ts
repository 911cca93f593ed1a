import { type EncodeOptions, encode } from "./encode.js";
import { expectString } from "./errors.js";
import type { Listeners, Unsubscribe } from "./listeners.js";
import { type Message, message } from "./messages.js";

export type EventListeners<Context> = Listeners<Record<string, [data: unknown, context: Context]>>;

/**
 * Named events between Node and pages. They arrive in the order in which they were emitted.
 *
 * @example
 * app.events.emit("saved", { path }); // in Node
 * mullion.events.on("saved", ({ path }) => showToast(path)); // in a page
 */
export interface EventBus<Context> {
  /** Sends the event to the other side. Listeners on this side do not hear it. */
  emit(name: string, data?: unknown): void;
  on<Data = unknown>(name: string, listener: (data: Data, context: Context) => unknown): Unsubscribe;
  once<Data = unknown>(name: string, listener: (data: Data, context: Context) => unknown): Unsubscribe;
  /** Without a listener, removes all of that name. */
  off(name: string, listener?: (data: never, context: Context) => unknown): void;
}

export function createEventBus<Context>(
  listeners: EventListeners<Context>,
  options: EncodeOptions,
  send: (event: Message<"event">) => void,
): EventBus<Context> {
  type Listener = (data: unknown, context: Context) => unknown;
  return {
    emit(name, data) {
      expectString("The event's name", name);
      send(message("event", 0, name, encode(data, "data", options)));
    },
    on: (name, listener) => listeners.add(name, listener as Listener),
    once: (name, listener) => listeners.add(name, listener as Listener, true),
    off: (name, listener) => listeners.remove(name, listener),
  };
}
