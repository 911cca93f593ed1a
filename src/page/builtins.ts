/** Calls one of Mullion's own functions in Node. */
export type CallBuiltin = <Result = void>(name: string, ...args: unknown[]) => Promise<Result>;
