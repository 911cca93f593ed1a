import { pageCrashed } from "../bridge/window-bridge.js";
import { type Deferred, deferred, ignorable } from "../common/deferred.js";
import { type Id, listen } from "../platform/addon.js";
import { type PageEvents, pages } from "../platform/page.js";
import { MullionError } from "../protocol/errors.js";

export interface LoadObserver {
  navigated(url: string): void;
  loaded(url: string): void;
  /** A load that Node asked for is over, whatever the outcome. */
  settled(): void;
}

function loadFailed(url: string, reason: string): MullionError {
  return new MullionError("LOAD_FAILED", `${url} did not load: ${reason}. Check the URL and whatever serves it.`);
}

/** Follows one window's loads, and gives those that Node asks for a promise. */
export class Loads {
  readonly #window: Id;
  readonly #observer: LoadObserver;
  readonly #first = deferred();
  #requested: { done: Deferred<void>; started: boolean; committed: boolean; loaded?: boolean } | undefined;
  /** What Node has asked to load since the last load settled. */
  readonly #askedFor = new Set<string>();
  #number = 0;
  /** The engine loses track of a request that is replaced before it has started, so the next one waits for that. */
  #unstarted: number | undefined;
  #held: ((number: number) => void) | undefined;
  #url = "";
  #lastRequestedUrl = "";
  /** Set from a request or a commit until the new document can run script. */
  #arrival: Deferred<void> | undefined;
  #failure: MullionError | undefined;
  #finishing = false;

  constructor(window: Id, observer: LoadObserver) {
    this.#window = window;
    this.#observer = observer;
    ignorable(this.#first.promise);
    listen<Omit<PageEvents, "pageTitle" | "permissionRequested" | "dropped"> & { document: unknown }>(window, {
      loadStarted: () => {
        if (this.#requested && !this.#held) this.#requested.started = true;
        this.#sendHeld();
      },
      loadCommitted: ({ url, status }) => this.#committed(url, status),
      document: () => this.#arrived(),
      loadFailed: ({ url, reason, cancelled, isDownload }) => {
        this.#finishing = false;
        if (!cancelled && !this.#held)
          this.#failure = loadFailed(url, isDownload ? "it is a download, not a page" : reason);
      },
      loadFinished: () => this.#finished(),
      loadIdle: ({ load, url }) => {
        this.#movedWithinDocument(url);
        if (load === this.#number) this.#settle(this.#failure);
        if (load === this.#unstarted) this.#sendHeld();
      },
      pageUrl: (url) => this.#movedWithinDocument(url),
      crashed: () => this.abandon(pageCrashed()),
    });
  }

  /** The first load, or the one that replaced it. */
  get ready(): Promise<void> {
    return this.#first.promise;
  }

  /** Of the current document. */
  get url(): string {
    return this.#url;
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
    return this.start(url, (number) => this.#askedFor.add(url).add(pages.pageLoad(this.#window, number, url)));
  }

  isAskedFor(url: string): boolean {
    return this.#askedFor.has(url);
  }

  canGo(step: number): boolean {
    return pages.pageHistoryUrl(this.#window, step) !== "";
  }

  /** Resolves with false if the history ends before that step. */
  go(step: number): Promise<boolean> {
    const url = pages.pageHistoryUrl(this.#window, step);
    if (url === "") return Promise.resolve(false);
    // A back button that is pressed twice has no use for the first outcome.
    return ignorable(this.start(url, (number) => pages.pageGo(this.#window, number, step)).then(() => true));
  }

  reload(bypassCache: boolean): Promise<void> {
    // The engine would reload the document that the request is about to replace, or none at all.
    if (this.expectsDocument || this.#url === "") return this.load(this.#lastRequestedUrl);
    return this.start(this.#url, (number) => pages.pageReload(this.#window, number, bypassCache));
  }

  /** Runs a command that starts a load, giving it the number that `loadIdle` will repeat. */
  start(url: string, command: (number: number) => void): Promise<void> {
    this.#number++;
    this.#held = command;
    if (this.#unstarted === undefined) this.#sendHeld();
    const replaced = this.#requested;
    // A listener of the `load` event may start the next load before this one has settled.
    if (replaced?.loaded) {
      replaced.done.resolve();
    } else if (replaced) {
      const message = `The load of ${this.#lastRequestedUrl} was replaced by another. Await each load to let it finish.`;
      ignorable(replaced.done.promise);
      replaced.done.reject(new MullionError("LOAD_ABORTED", message));
    }
    this.#requested = { done: deferred(), started: false, committed: false };
    this.#lastRequestedUrl = url;
    this.#arrival ??= deferred();
    this.#failure = undefined;
    return this.#requested.done.promise;
  }

  /** Closing a window is no failure to report, so an ignored load stays quiet. */
  abandon(reason: MullionError): void {
    if (this.#requested) ignorable(this.#requested.done.promise);
    this.#held = this.#unstarted = undefined;
    this.#settle(reason);
  }

  #sendHeld(): void {
    const command = this.#held;
    this.#held = undefined;
    this.#unstarted = command && this.#number;
    command?.(this.#number);
  }

  #committed(url: string, status: number): void {
    if (this.#requested?.started) this.#requested.committed = true;
    this.#arrival ??= deferred();
    this.#failure = status >= 400 ? loadFailed(url, `the response has the status ${status}`) : undefined;
    this.#finishing = true;
    this.#navigated(url);
  }

  #movedWithinDocument(url: string): void {
    if (this.#url !== "" && url !== "" && url !== this.#url) this.#navigated(url);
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

  #finished(): void {
    if (!this.#finishing) return;
    this.#finishing = false;
    if (this.#requested?.committed) this.#requested.loaded = !this.#failure;
    this.#observer.loaded(this.#url);
  }

  #settle(failure: MullionError | undefined): void {
    const requested = this.#requested;
    this.#requested = undefined;
    this.#askedFor.clear();
    this.#arrived();
    if (!requested) return;
    this.#observer.settled();
    for (const { resolve, reject } of [requested.done, this.#first]) {
      if (failure) reject(failure);
      else resolve();
    }
  }
}
