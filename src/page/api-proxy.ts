type Invoke = (name: string, args: unknown[]) => Promise<unknown>;

/** Looked up by `await`, JSON.stringify and Vue, which would take any answer for a yes. */
const isProbe = (key: string): boolean => key === "then" || key === "toJSON" || key.startsWith("__v_");
const FUNCTION_HELPERS = new Set(["call", "apply", "bind", "name", "length"]);

/** `mullion.api`: any path can be called, and Node rejects a name that is not bound. */
export class ApiProxy {
  readonly root: unknown;
  readonly #invoke: Invoke;
  readonly #nodes = new Map<string, unknown>();
  #names = new Set<string>();

  constructor(invoke: Invoke) {
    this.#invoke = invoke;
    this.root = this.#create("", {});
  }

  /** The names make `in`, Object.keys and the inspector truthful, and tell `save.apply` the helper from a binding. */
  setNames(names: string[]): void {
    this.#names = new Set(names);
  }

  #childrenOf(prefix: string): string[] {
    const below = [...this.#names].filter((name) => name.startsWith(prefix));
    return [...new Set(below.map((name) => name.slice(prefix.length).split(".")[0] as string))];
  }

  #node(path: string): unknown {
    if (!this.#nodes.has(path))
      this.#nodes.set(
        path,
        this.#create(path, (...args: unknown[]) => this.#invoke(path, args)),
      );
    return this.#nodes.get(path);
  }

  #create(path: string, target: object): unknown {
    const prefix = path && `${path}.`;
    const has = (key: string | symbol): key is string => this.#childrenOf(prefix).includes(key as string);
    return new Proxy(target, {
      get: (_, key) => {
        if (typeof key === "symbol") return key === Symbol.toPrimitive ? () => `[mullion.api ${path}]` : undefined;
        if (isProbe(key) && !has(key)) return undefined;
        if (FUNCTION_HELPERS.has(key) && this.#names.has(path) && !has(key)) return Reflect.get(target, key);
        return this.#node(prefix + key);
      },
      has: (_, key) => has(key),
      ownKeys: () => this.#childrenOf(prefix),
      getOwnPropertyDescriptor: (_, key) =>
        has(key) ? { value: this.#node(prefix + key), enumerable: true, configurable: true } : undefined,
      set: () => false,
      defineProperty: () => false,
    });
  }
}
