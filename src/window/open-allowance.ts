import { navigations } from "../platform/navigation.js";

const BURST = 5;
const CALM_MILLISECONDS = 10_000;

/**
 * Keeps pages from opening browsers and windows in a loop. They may open a few in a row; after that it takes a
 * key or click for each, or a while without any attempt.
 */
export class OpenAllowance {
  #left = BURST;
  #inputs = 0;
  #lastAttempt = 0;
  #refusals = 0;

  /** `refused` is called for the first refusal of a run. */
  spend(refused: () => void): boolean {
    const [inputs, now] = [navigations.navigationInputCount(), performance.now()];
    const earned = now - this.#lastAttempt > CALM_MILLISECONDS ? BURST : inputs - this.#inputs;
    this.#left = Math.min(BURST, this.#left + earned);
    this.#inputs = inputs;
    this.#lastAttempt = now;
    if (this.#left === 0) {
      if (this.#refusals++ === 0) refused();
      return false;
    }
    this.#left--;
    this.#refusals = 0;
    return true;
  }
}

const allowances = new WeakMap<object, OpenAllowance>();

/** An app's windows share one, or each new window could open more. */
export function allowanceOf(app: object): OpenAllowance {
  const allowance = allowances.get(app) ?? new OpenAllowance();
  allowances.set(app, allowance);
  return allowance;
}
