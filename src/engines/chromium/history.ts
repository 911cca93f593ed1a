import type { Protocol } from "devtools-protocol";
import type { Session } from "./protocol/session.js";
import type { Tab } from "./tab.js";

export const leavesDocument = ({ navigationType }: Protocol.Page.FrameStartedNavigatingEvent): boolean =>
  navigationType !== "sameDocument" && navigationType !== "historySameDocument";

/** A copy of a page's history, which the interface reads without waiting. */
export class History {
  readonly #session: Session;
  #known: Protocol.Page.GetNavigationHistoryResponse = { currentIndex: 0, entries: [] };
  /** Resolves with whether the browser has answered. */
  #refreshed = Promise.resolve(true);

  constructor(tab: Tab) {
    this.#session = tab.session;
    // A frame's steps count too.
    const refreshForFrame = ({ frameId }: { frameId: string }): unknown => tab.isTop(frameId) || this.refresh();
    tab.inEveryProcess(async (session) =>
      session.listen({
        "Page.frameNavigated": () => void this.refresh(),
        "Page.navigatedWithinDocument": refreshForFrame,
        "Page.frameStoppedLoading": refreshForFrame,
      }),
    );
  }

  /** `step` is counted from the current entry. */
  entryAt(step: number): Protocol.Page.NavigationEntry | undefined {
    return this.#known.entries[this.#known.currentIndex + step];
  }

  /** The browser refuses in the middle of a commit, and is asked again when the document starts or the load stops. */
  refresh(): Promise<unknown> {
    this.#refreshed = this.fetch().then(
      () => true,
      () => false,
    );
    return this.#refreshed;
  }

  /** Like `refresh`, but it rejects when the browser refuses. */
  async fetch(): Promise<void> {
    this.#known = await this.#session.send("Page.getNavigationHistory");
  }

  /** Waits for the latest refresh, and repeats it once if it was refused. */
  async catchUp(): Promise<void> {
    if (!(await this.#refreshed)) await this.refresh();
  }
}
