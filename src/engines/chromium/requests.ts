import type { Protocol } from "devtools-protocol";
import type { Session } from "./protocol/session.js";

export type PausedRequest = Protocol.Fetch.RequestPausedEvent;

/** The `Location`, if the response is a redirect. */
export function redirectHeaderOf({
  responseStatusCode = 0,
  responseHeaders,
}: PausedRequest): Protocol.Fetch.HeaderEntry | undefined {
  if (Math.floor(responseStatusCode / 100) !== 3) return undefined;
  return responseHeaders?.find(({ name }) => name.toLowerCase() === "location");
}

/** Returns true if it takes the request, and will continue, fail or fulfil it. It also sees others' requests. */
type Interceptor = (request: PausedRequest) => boolean;

interface Owner {
  readonly session: Session;
  prepare(command: Promise<unknown>): void;
}

/** Shares a page's Fetch domain, which has one list of patterns. Frames in other processes are not covered. */
export class Requests {
  readonly #owner: Owner;
  readonly #interceptors = new Map<Protocol.Fetch.RequestPattern, Interceptor>();

  constructor(owner: Owner) {
    this.#owner = owner;
    owner.session.listen({
      "Fetch.requestPaused": (paused) => {
        const isTaken = [...this.#interceptors.values()].some((intercept) => intercept(paused));
        if (!isTaken) owner.session.send("Fetch.continueRequest", { requestId: paused.requestId });
      },
    });
  }

  /** Returns the function that ends it. */
  intercept(pattern: Protocol.Fetch.RequestPattern, interceptor: Interceptor): () => void {
    const apply = () => this.#owner.session.send("Fetch.enable", { patterns: [...this.#interceptors.keys()] });
    this.#interceptors.set(pattern, interceptor);
    this.#owner.prepare(apply());
    return () => {
      if (this.#interceptors.delete(pattern)) apply();
    };
  }
}
