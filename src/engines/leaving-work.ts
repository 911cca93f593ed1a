import { type Deferred, deferred } from "../common/deferred.js";
import { injectedScript } from "../common/resources.js";

/**
 * Each round lets the page take one more step that awaits a transaction, a call or a request. All are run, since
 * nothing tells of a transaction that the last one has set off.
 */
const ROUNDS = 10;

/** Waits for what the leaving handlers of a closed window's page have begun. */
export class LeavingWork<RequestId> {
  readonly #requests = new Map<RequestId, { url: string; ended: Deferred<void> }>();

  get pendingUrls(): string[] {
    return [...this.#requests.values()].map(({ url }) => url);
  }

  requestStarted(id: RequestId, url: string): void {
    if (!this.#requests.has(id)) this.#requests.set(id, { url, ended: deferred() });
  }

  requestEnded(id: RequestId): void {
    this.#requests.get(id)?.ended.resolve();
    this.#requests.delete(id);
  }

  /** `evaluate` awaits an expression out of the page's sight. */
  async finish(evaluate: (expression: string) => Promise<unknown>, answerCalls: () => Promise<void>): Promise<void> {
    const awaitStorage = `(${injectedScript("await-storage")})()`;
    for (let round = 0; round < ROUNDS; round++) {
      await evaluate(awaitStorage);
      await answerCalls();
      await Promise.all([...this.#requests.values()].map(({ ended }) => ended.promise));
    }
  }
}
