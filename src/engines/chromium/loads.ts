import type { Protocol } from "devtools-protocol";
import type { Emitter } from "../../common/emitter.js";
import { messageOf } from "../../protocol/errors.js";
import type { PageEvents } from "../page.js";
import { BLANK } from "../popup.js";
import { History } from "./history.js";
import { LostLoads } from "./lost-loads.js";
import { navigateActivePage, onActivePage } from "./protocol/active-page.js";
import type { Tab } from "./tab.js";

interface Request {
  /** `sent` is for a reload or a step, whose command is not answered in time to tell that it has started. */
  stage: "asked" | "sent" | "started";
}

/** Turns the protocol's events about the top frame into a page's, and works out which belong to Node's request. */
export class LoadTracker {
  readonly history: History;
  readonly #tab: Tab;
  readonly #events: Emitter<PageEvents>;
  readonly #lost: LostLoads;
  #request: Request | undefined;
  /** Its `committed` waits for the status, which only the document knows. */
  #commit: { frame: Protocol.Page.Frame; isRequested: boolean } | undefined;
  #startPopup: (() => Promise<void>) | undefined;
  #url = "";
  #isLoading = false;
  #isErrorPage = false;

  constructor(tab: Tab, events: Emitter<PageEvents>) {
    this.#tab = tab;
    this.#events = events;
    this.history = new History(tab);
    this.#lost = new LostLoads(tab, (failure) => events.emit("failed", failure));
    tab.listen({
      stayed: () => {
        this.#isLoading = false;
        void this.#settle();
      },
    });
    tab.session.listen({
      "Page.frameStartedNavigating": ({ frameId, url, navigationType }) => {
        if (!tab.isTop(frameId)) return;
        this.#isLoading = true;
        if (!this.#request || this.#request.stage === "started") this.#lost.watch(url, false);
        if (this.#request?.stage === "sent" && /^(reload|history|restore)/.test(navigationType))
          this.#request.stage = "started";
      },
      "Page.frameNavigated": ({ frame }) => {
        if (!tab.isTop(frame.id)) return;
        this.documentStarted(0);
        this.#commit = { frame, isRequested: this.#request?.stage === "started" };
        if (this.#commit.isRequested) tab.emit("requestMet", null);
        events.emit("committing", frame.url);
      },
      "Page.navigatedWithinDocument": ({ frameId, url }) => tab.isTop(frameId) && this.#movedWithin(url),
      "Page.loadEventFired": () => {
        this.documentStarted(0);
        if (this.#url !== "" && !this.#isErrorPage) events.emit("loaded", null);
      },
      "Page.frameStoppedLoading": ({ frameId }) => {
        if (!tab.isTop(frameId)) return;
        this.#isLoading = false;
        void this.#settle();
      },
    });
  }

  /** Of the current document. */
  get url(): string {
    return this.#url;
  }

  /** In a pop-up: the first `load` calls this, and so lets the opener's go on. */
  beginWith(start: () => Promise<void>): void {
    this.#startPopup = start;
  }

  load(url: string): void {
    const startPopup = this.#startPopup;
    this.#startPopup = undefined;
    if (startPopup) return void this.#loadPopup(url, startPopup);
    // The browser may have begun that one without having said so yet.
    const replacesRequest = this.#request !== undefined;
    this.#ask(async (request) => {
      const { session } = this.#tab;
      const navigate = (isRepeat: boolean): Promise<Protocol.Page.NavigateResponse> | undefined => {
        if (request !== this.#request) return undefined;
        if (isRepeat) this.#tab.emit("navigating", url);
        return session.send("Page.navigate", { url });
      };
      const answer = await (this.#isLoading || replacesRequest
        ? navigateActivePage(session, navigate)
        : navigate(false));
      if (!answer || request !== this.#request) return;
      const { errorText, isDownload } = answer;
      request.stage = "started";
      if (isDownload) this.#events.emit("failed", { url, reason: "it is a download, not a page" });
      else if (errorText && errorText !== "net::ERR_ABORTED") this.#events.emit("failed", { url, reason: errorText });
      await this.#settle();
    }, url);
  }

  reload(ignoreCache: boolean): void {
    this.#ask((request) => {
      request.stage = "sent";
      return this.#tab.session.send("Page.reload", { ignoreCache });
    }, this.#url);
  }

  go(step: number): void {
    this.#ask(async (request) => {
      // A commit may replace entries. The browser refuses this until it is over, and the command is repeated.
      await this.history.fetch();
      if (request !== this.#request) return;
      const entry = this.history.entryAt(step);
      request.stage = "sent";
      if (entry) await this.#tab.session.send("Page.navigateToHistoryEntry", { entryId: entry.id });
      else this.#events.emit("stepLost", null);
      if (request.stage !== "sent") return;
      // The top frame stays where it is, as when the step is a frame's.
      request.stage = "started";
      await this.#settle();
    }, this.history.entryAt(step)?.url ?? "");
  }

  /** Announces the document that has been committed, unless that has been done. */
  documentStarted(status: number): void {
    if (!this.#commit) return;
    const { frame, isRequested } = this.#commit;
    this.#commit = undefined;
    this.#isErrorPage = frame.unreachableUrl !== undefined;
    this.#url = frame.unreachableUrl ?? frame.url + (frame.urlFragment ?? "");
    this.#events.emit("committed", { url: this.#url, status, isRequested });
    if (this.#isErrorPage && status < 400)
      this.#events.emit("failed", { url: this.#url, reason: "the browser could not show it" });
  }

  abandon(): void {
    this.#lost.stop();
    this.#request = this.#commit = undefined;
    this.#isLoading = false;
  }

  #loadPopup(url: string, start: () => Promise<void>): void {
    if (url === BLANK) this.#url = BLANK;
    this.#ask(async (request) => {
      request.stage = "started";
      if (url === BLANK) await this.#settle();
      await start();
    }, url);
  }

  #ask(command: (request: Request) => Promise<unknown>, url: string): void {
    const request: Request = { stage: "asked" };
    this.#request = request;
    const start = async (): Promise<void> => {
      // During a navigation the page's process answers nothing.
      if (!this.#isLoading || this.#url === "") await this.#tab.prepared;
      if (request !== this.#request) return;
      this.#tab.emit("navigating", url);
      this.#lost.watch(url, true);
      await onActivePage(async () => request === this.#request && command(request));
    };
    start().catch((error) => {
      if (request !== this.#request || request.stage === "started") return;
      request.stage = "started";
      this.#events.emit("failed", { url, reason: messageOf(error) });
      return this.#settle();
    });
  }

  #movedWithin(url: string): void {
    this.documentStarted(0);
    const refreshed = this.history.refresh();
    if (url === this.#url) return;
    this.#url = url;
    // A listener may well ask whether there is a way back.
    void refreshed.then(() => this.#events.emit("movedWithin", url));
  }

  async #settle(): Promise<void> {
    if (this.#isLoading) return;
    const ended = this.#request?.stage === "started" ? this.#request : undefined;
    this.documentStarted(0);
    await this.history.refresh();
    if (this.#isLoading) return;
    const endsRequest = ended !== undefined && ended === this.#request;
    if (endsRequest) {
      this.#request = undefined;
      this.#tab.emit("requestMet", null);
    }
    if (!this.#request) this.#lost.stop();
    this.#events.emit("idle", { endsRequest });
  }
}
