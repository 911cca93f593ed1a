import type { Emitter } from "../../common/emitter.js";
import type { Id } from "../../common/ids.js";
import { withoutFragment } from "../../protocol/urls.js";
import { commands, listen } from "../../systems/linux/addon.js";
import type { PageEvents } from "../page.js";
import { BLANK } from "../popup.js";
import { checkDescriptors } from "./aborts.js";
import { type NativeCertificate, refusedCertificate } from "./certificates.js";
import { shieldProcesses } from "./quit-signals.js";

/** `load` is the number of the request, which `loadIdle` repeats. */
const native = commands<{
  /** Returns the engine's spelling of the URL. */
  pageLoad(window: Id, load: number, url: string): string;
  pageReload(window: Id, load: number, bypassCache: boolean): void;
  pageGo(window: Id, load: number, step: number): void;
  popupConnectBlank(window: Id): void;
}>();

export interface LoadEvents {
  /** The top frame has begun to fetch a new document. */
  loadStarted: null;
  loadCommitted: { viewUrl: string; resourceUrl: string; status: number };
  /** Followed by `loadFinished`. */
  loadFailed: {
    url: string;
    reason: string;
    cancelled: boolean;
    isDownload: boolean;
    certificate: NativeCertificate | null;
  };
  loadFinished: null;
  /** Nothing is loading any more. `load` is the number of the latest request. */
  loadIdle: { load: number; url: string };
  /** The history has no entry any more for the request with this number. The engine may go on waiting for it. */
  loadStepLost: number;
  /** The URL changed within the document. */
  pageUrl: string;
  crashed: PageEvents["crashed"];
}

/** How long a request that must start is still waited for once the engine seems idle. The page may have cancelled it. */
const START_MS = 1000;

/** Works out which of the engine's load signals belong to Node's latest request, since they do not say. */
export class LoadTracker {
  readonly #window: Id;
  readonly #events: Emitter<PageEvents>;
  /** What Node has asked to load since the last request was over. */
  readonly #askedFor = new Set<string>();
  #stage: "asked" | "started" | "committed" | undefined;
  #number = 0;
  /** The engine loses track of a request that is replaced before it has started, so the next one waits for that. */
  #unstarted: number | undefined;
  /** It returns whether it must start a load, as a jump to a fragment does not. */
  #held: ((number: number) => boolean) | undefined;
  #mustStart = false;
  #startLimit: NodeJS.Timeout | undefined;
  #postponements = 0;
  #url = "";
  #finishing = false;
  #hasCrashed = false;
  /** The window is a pop-up, whose first load has been begun by its opener. */
  #isBegun: boolean;
  #awaitsBlank = false;

  constructor(window: Id, events: Emitter<PageEvents>, isPopup: boolean) {
    this.#isBegun = isPopup;
    this.#window = window;
    this.#events = events;
    listen<LoadEvents & { document: unknown }>(window, {
      document: () => this.#awaitsBlank && this.#blankConnected(),
      loadStarted: () => {
        if (this.#stage === "asked" && !this.#held) this.#stage = "started";
        this.#sendHeld();
      },
      loadCommitted: ({ viewUrl, resourceUrl, status }) => {
        // The view has a request's URL from the moment of asking, even while an earlier load commits.
        const url = this.#unstarted === undefined ? viewUrl : resourceUrl;
        if (this.#stage === "started") this.#stage = "committed";
        if (url !== BLANK) this.#awaitsBlank = false;
        this.#finishing = true;
        this.#url = url;
        events.emit("committed", { url, status, isRequested: this.#stage === "committed" });
      },
      loadFailed: ({ url, reason, cancelled, isDownload, certificate }) => {
        this.#finishing = false;
        if (cancelled || this.#held) return;
        this.#expectStart(false);
        events.emit("failed", {
          url,
          reason: isDownload ? "it is a download, not a page" : reason,
          ...(certificate && { certificate: refusedCertificate(certificate) }),
        });
      },
      loadFinished: () => {
        if (!this.#finishing) return;
        this.#finishing = false;
        events.emit("loaded", null);
      },
      loadIdle: ({ load, url }) => {
        this.#movedWithin(url);
        // The engine forgets that a request is pending when the page changes its route, and starts it all the same.
        if (this.#mustStart && load === this.#unstarted)
          this.#startLimit ??= setTimeout(() => this.#idle(load), START_MS);
        else this.#idle(load);
      },
      loadStepLost: (load) => {
        if (load !== this.#unstarted) return;
        if (load === this.#number) events.emit("stepLost", null);
        this.stopped();
      },
      pageUrl: (url) => this.#movedWithin(url),
      crashed: (reason) => {
        this.#hasCrashed = true;
        this.abandon();
        events.emit("crashed", reason);
      },
    });
  }

  /** Of the current document. */
  get url(): string {
    return this.#url;
  }

  get expectsDocument(): boolean {
    return this.#stage === "asked" || this.#stage === "started";
  }

  isAskedFor(url: string): boolean {
    return this.#askedFor.has(url);
  }

  load(url: string): void {
    if (this.#isBegun) return void this.#takeOver(url);
    this.#request((number) => {
      this.#askedFor.add(url).add(native.pageLoad(this.#window, number, url));
      return !url.includes("#") || withoutFragment(url) !== withoutFragment(this.#url);
    });
  }

  reload(ignoreCache: boolean): void {
    this.#request((number) => {
      native.pageReload(this.#window, number, ignoreCache);
      return true;
    });
  }

  go(step: number): void {
    this.#request((number) => {
      native.pageGo(this.#window, number, step);
      return false;
    });
  }

  /**
   * When the page drops a load, as its `beforeunload` can, the engine goes on waiting for it and showing its URL.
   * It lets go only of a load that the policy refuses, as it does an invalid one.
   */
  stopped(): void {
    this.#expectStart(false);
    if (this.#unstarted !== undefined) native.pageLoad(this.#window, this.#unstarted, "http://[");
  }

  /** Holds requests back until `over` has resolved. */
  async postpone(over: Promise<unknown>): Promise<void> {
    this.#postponements++;
    await over;
    this.#postponements--;
    if (this.#unstarted === undefined) this.#sendHeld();
  }

  abandon(): void {
    this.#held = this.#unstarted = undefined;
    this.#expectStart(false);
    this.#endRequest();
  }

  #takeOver(url: string): void {
    this.#isBegun = false;
    if (url !== BLANK) {
      this.#askedFor.add(url);
      this.#stage = "asked";
      return;
    }
    // The engine signals no load for a first document, which is there from the start. It is over with its channel.
    this.#url = BLANK;
    this.#awaitsBlank = true;
    queueMicrotask(() => this.#events.emit("committed", { url, status: 0, isRequested: this.#number === 0 }));
    native.popupConnectBlank(this.#window);
  }

  async #blankConnected(): Promise<void> {
    this.#awaitsBlank = false;
    // The channel's other listeners come first.
    await undefined;
    this.#events.emit("loaded", null);
    this.#events.emit("idle", { endsRequest: this.#number === 0 });
  }

  #request(command: (number: number) => boolean): void {
    if (this.#hasCrashed) checkDescriptors();
    this.#hasCrashed = false;
    this.#number++;
    this.#held = command;
    if (this.#unstarted === undefined) this.#sendHeld();
    this.#stage = "asked";
  }

  #sendHeld(): void {
    const command = this.#postponements === 0 ? this.#held : undefined;
    this.#unstarted = command && this.#number;
    this.#expectStart(false);
    if (!command) return;
    this.#held = undefined;
    shieldProcesses(() => this.#expectStart(command(this.#number)));
  }

  #expectStart(mustStart: boolean): void {
    this.#mustStart = mustStart;
    clearTimeout(this.#startLimit);
    this.#startLimit = undefined;
  }

  #idle(load: number): void {
    const endsRequest = load === this.#number && !(this.#awaitsBlank && load === 0);
    if (endsRequest) this.#endRequest();
    this.#events.emit("idle", { endsRequest });
    if (load === this.#unstarted) this.#sendHeld();
  }

  #endRequest(): void {
    this.#stage = undefined;
    this.#askedFor.clear();
  }

  #movedWithin(url: string): void {
    if (this.#url === "" || url === "" || url === this.#url) return;
    this.#url = url;
    this.#events.emit("movedWithin", url);
  }
}
