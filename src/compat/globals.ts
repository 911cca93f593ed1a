/** A status, which is 0 for success, and the result or the reason as JSON. */
export type Reply = [status: number, json: string];

type Gateway = (name: string, json: string) => Promise<Reply>;

/** The one function that the window binds. Everything that a page calls goes through it. */
export const GATEWAY = "call";

/**
 * Makes `names` the page's bound global functions. It is sent as source, so it may use nothing outside.
 * The first run takes `mullion` away, so that a page can reach these functions and nothing else.
 */
function defineGlobals(gateway: string, names: string[]): void {
  const key = Symbol.for("mullion.webview-nodejs");
  const page = window as unknown as Record<string | symbol, unknown>;
  if (!page[key]) {
    const call = (page.mullion as { api: Record<string, Gateway> } | undefined)?.api[gateway];
    if (!call) return;
    delete page.mullion;
    const { parse, stringify } = JSON;
    const bound = new Set<string>();
    const functionFor =
      (name: string) =>
      async (...args: unknown[]) => {
        const [status, json] = await call(name, stringify(args));
        const value = json === "" ? undefined : parse(json);
        if (status !== 0) throw value;
        return value;
      };
    const update = (wanted: string[]): void => {
      for (const name of bound) if (!wanted.includes(name) && bound.delete(name)) delete page[name];
      for (const name of wanted) if (!bound.has(name) && bound.add(name)) page[name] = functionFor(name);
    };
    Object.defineProperty(window, key, { value: update });
  }
  (page[key] as (wanted: string[]) => void)(names);
}

/** A script for a new page or for the one that is shown. */
export function globalsScript(names: Iterable<string>): string {
  // A bundler may have put calls of `__name` into the function's source.
  return `(__name => (${defineGlobals}))(value => value)(${JSON.stringify(GATEWAY)}, ${JSON.stringify([...names])})`;
}
