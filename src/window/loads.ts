import { type Deferred, deferred, ignorable } from "../common/deferred.js";
import { pageCrashed } from "../engines/errors.js";
import type { Page } from "../engines/page.js";
import type { EngineWindow } from "../engines/window.js";
import { MullionError } from "../protocol/errors.js";
import { certificateError } from "./certificate-error.js";

export interface LoadObserver {
  navigated(url: string): void;
  loaded(url: string): void;
  /** A load that Node asked for is over, whatever the outcome. */
  settled(): void;
  explainStatus(url: string, status: number): string;
}

interface Request extends Freshness {
  done: Deferred<void>;
  committed: boolean;
  loaded?: boolean;
  lostItsStep?: boolean;
}

interface Freshness {
  ignoresCache?: boolean;
  /** The request is a plain load so far. */
  mustReload?: boolean;
}

function loadFailed(url: string, reason: string): MullionError {
  return new MullionError("LOAD_FAILED", `${url} did not load: ${reason}. Check the URL and whatever serves it.`);
}

/** Follows one window's loads, and gives those that Node asks for a promise. */
export class Loads {
  readonly #page: Page;
  readonly #observer: LoadObserver;
  readonly #first = deferred();
  #requested: Request | undefined;
  #url = "";
  #lastRequestedUrl = "";
  /** Set from a request or a commit until the new document can run script. */
  #arrival: Deferred<void> | undefined;
  #failure: MullionError | undefined;

  constructor({ page, channel }: EngineWindow, observer: LoadObserver) {
    this.#page = page;
    this.#observer = observer;
    ignorable(this.#first.promise);
    channel.listen({ document: () => this.#arrived() });
    page.listen({
      committed: ({ url, status, isRequested }) => {
        if (isRequested) this.#requestCommitted();
        this.#arrival ??= deferred();
        this.#failure = status >= 400 ? loadFailed(url, observer.explainStatus(url, status)) : undefined;
        this.#navigated(url);
      },
      movedWithin: (url) => this.#navigated(url),
      failed: ({ url, reason, certificate }) => {
        this.#failure = certificate ? certificateError(url, certificate) : loadFailed(url, reason);
      },
      loaded: () => {
        if (this.#requested?.committed) this.#requested.loaded = !this.#failure;
        observer.loaded(this.#url);
      },
      stepLost: () => {
        if (this.#requested) this.#requested.lostItsStep = true;
      },
      idle: ({ endsRequest }) => endsRequest && this.#settle(this.#requested?.lostItsStep ? undefined : this.#failure),
      crashed: () => this.abandon(pageCrashed()),
    });
  }

  /** The first load, or the one that replaced it. */
  get ready(): Promise<void> {
    return this.#first.promise;
  }

  /** The load that Node has asked for, until it settles. */
  get pending(): Promise<void> | undefined {
    return this.#requested?.done.promise;
  }

  get expectsDocument(): boolean {
    return this.#requested?.committed === false;
  }

  /** Resolves when the document that is on its way can run script, or has failed to come. */
  get arrival(): Promise<void> | undefined {
    return this.#arrival?.promise;
  }

  load(url: string): Promise<void> {
    this.#page.load(url);
    return this.#expect(url).done.promise;
  }

  /** Resolves with false if the history ends before that step, or comes to end there meanwhile. */
  go(step: number): Promise<boolean> {
    const url = this.#page.historyUrl(step);
    if (url === "") return Promise.resolve(false);
    this.#page.go(step);
    const request = this.#expect(url);
    // A back button that is pressed twice has no use for the first outcome.
    return ignorable(request.done.promise.then(() => !request.lostItsStep));
  }

  reload(ignoreCache: boolean): Promise<void> {
    // A reload that replaces one which ignores the cache must be as fresh.
    const ignoresCache = ignoreCache || (this.#requested?.ignoresCache === true && !this.#requested.loaded);
    // The current document is about to be replaced, or there is none.
    const url = this.expectsDocument || this.#url === "" ? this.#lastRequestedUrl : this.#url;
    const mustLoad = url !== this.#url || (this.expectsDocument && !ignoresCache);
    if (mustLoad) this.#page.load(url);
    else this.#page.reload(ignoresCache);
    return this.#expect(url, { ignoresCache, mustReload: mustLoad && ignoresCache }).done.promise;
  }

  /** The user has kept the current page. Whoever ignores the load, as a menu's Reload does, need not hear of it. */
  refused(): void {
    if (!this.#requested || !this.expectsDocument) return;
    ignorable(this.#requested.done.promise);
    this.#failure = new MullionError(
      "LOAD_ABORTED",
      `The user chose to stay instead of loading ${this.#lastRequestedUrl}.`,
    );
  }

  /** Closing a window is no failure to report, so an ignored load stays quiet. */
  abandon(reason: MullionError): void {
    if (this.#requested) ignorable(this.#requested.done.promise);
    this.#settle(reason);
  }

  /** No engine can ignore the cache in a plain load, so that is followed by a reload as soon as there is a document. */
  #requestCommitted(): void {
    const requested = this.#requested;
    if (requested?.mustReload) {
      requested.mustReload = false;
      this.#page.reload(true);
    } else if (requested) {
      requested.committed = true;
    }
  }

  #expect(url: string, freshness: Freshness = {}): Request {
    const replaced = this.#requested;
    // A listener of the `load` event may start the next load before this one has settled.
    if (replaced?.loaded) {
      replaced.done.resolve();
    } else if (replaced) {
      const message = `The load of ${this.#lastRequestedUrl} was replaced by another. Await each load to let it finish.`;
      ignorable(replaced.done.promise);
      replaced.done.reject(new MullionError("LOAD_ABORTED", message));
    }
    this.#requested = { done: deferred(), committed: false, ...freshness };
    this.#lastRequestedUrl = url;
    this.#arrival ??= deferred();
    this.#failure = undefined;
    return this.#requested;
  }

  #navigated(url: string): void {
    this.#url = url;
    this.#observer.navigated(url);
  }

  #arrived(): void {
    if (this.expectsDocument) return;
    this.#arrival?.resolve();
    this.#arrival = undefined;
  }

  #settle(failure: MullionError | undefined): void {
    const requested = this.#requested;
    this.#requested = undefined;
    this.#arrived();
    if (!requested) return;
    this.#observer.settled();
    for (const { resolve, reject } of [requested.done, this.#first]) {
      if (failure) reject(failure);
      else resolve();
    }
  }
}
