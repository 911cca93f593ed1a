import { type Caller, currentCaller } from "../bridge/call.js";
import type { AppWindow } from "./app-window.js";

export type CallContext = Caller<AppWindow>;

/**
 * Who is calling the bound function that is running. Use it before the function's first `await`.
 *
 * @example
 * app.bind("download", async (url: string) => {
 *   const { signal } = currentCall();
 *   return (await fetch(url, { signal })).text();
 * });
 */
export function currentCall(): CallContext {
  return currentCaller() as CallContext;
}
