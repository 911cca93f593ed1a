import { settlesWithin } from "../../common/deferred.js";
import type { Id } from "../../common/ids.js";
import { injectedScript } from "../../common/resources.js";
import { commands, request } from "../../systems/linux/addon.js";
import type { EngineOptions } from "../engine.js";
import type { Page } from "../page.js";
import type { EngineWindowOptions } from "../window.js";
import { checkDescriptors } from "./aborts.js";
import { shieldProcesses } from "./quit-signals.js";

const native = commands<{ spareProcessStart(request: Id, script: string): void }>();

/** Lets the window that has just loaded be drawn first. */
const SPARE_DELAY_MS = 250;
const SPARE_START_SECONDS = 3;

/** Chooses the web process of each window that is no pop-up. Starting one takes most of a new window's time. */
export class WebProcesses {
  readonly #isShared: boolean;
  /** The windows whose process the next of the app's own pages may join. */
  readonly #sharing = new Set<Id>();
  #started = 0;
  #spareTimer: NodeJS.Timeout | undefined;
  #spareStarted: Promise<unknown> | undefined;

  constructor(mode: EngineOptions["processes"]) {
    this.#isShared = mode === "shared";
  }

  /** Without one, the window takes the spare process, or starts its own. */
  siblingFor({ startsWithOwnPage }: EngineWindowOptions): Id | undefined {
    return startsWithOwnPage ? this.#sharing.values().next().value : undefined;
  }

  windowOpened(window: Id, page: Page, { startsWithOwnPage }: EngineWindowOptions): void {
    if (this.#isShared) {
      if (!startsWithOwnPage) return;
      this.#sharing.add(window);
      page.listen({ crashed: () => this.#sharing.delete(window), committed: () => this.#sharing.add(window) });
      return;
    }
    // An app with one window never pays for a spare.
    let isOwed = ++this.#started > 1;
    page.listen({
      idle: () => {
        if (isOwed) this.#startSpareSoon();
        isOwed = false;
      },
    });
  }

  windowClosed(window: Id): void {
    this.#sharing.delete(window);
  }

  /** A process that is still starting cannot be ended, and would complain if the display went before it. */
  async stop(): Promise<void> {
    clearTimeout(this.#spareTimer);
    await settlesWithin(SPARE_START_SECONDS, this.#spareStarted);
  }

  #startSpareSoon(): void {
    clearTimeout(this.#spareTimer);
    this.#spareTimer = setTimeout(() => {
      try {
        checkDescriptors();
      } catch {
        // The next window meets this lack itself, if it lasts.
        return;
      }
      this.#spareStarted = shieldProcesses(() =>
        request((id) => native.spareProcessStart(id, injectedScript("runtime"))),
      );
    }, SPARE_DELAY_MS).unref();
  }
}
