import type { Unsubscribe } from "../protocol/listeners.js";

export type PermissionHandler = (request: { origin: string }) => unknown;

export class Permissions {
  readonly #handlers = new Set<PermissionHandler>();

  add(handler: PermissionHandler): Unsubscribe {
    this.#handlers.add(handler);
    return () => void this.#handlers.delete(handler);
  }
}
