import { pageCrashed } from "../bridge/window-bridge.js";
import { type Id, listen, request } from "../platform/addon.js";
import type { PageEvents } from "../platform/page.js";

/** Work on the loaded page, such as a screenshot, which the engine never answers if that page goes away. */
export class PageRequests {
  readonly #unanswered = new Set<(reason: Error) => void>();
  #hasCrashed = false;

  constructor(window: Id) {
    listen<Pick<PageEvents, "crashed" | "loadCommitted">>(window, {
      crashed: () => {
        this.#hasCrashed = true;
        this.abandon(pageCrashed());
      },
      loadCommitted: () => {
        this.#hasCrashed = false;
      },
    });
  }

  async run<Result>(start: (request: Id) => void): Promise<Result> {
    if (this.#hasCrashed) throw pageCrashed();
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      request<Result>(start)
        .then(resolve, reject)
        .finally(() => this.#unanswered.delete(reject));
    });
  }

  abandon(reason: Error): void {
    for (const reject of this.#unanswered) reject(reason);
    this.#unanswered.clear();
  }
}
