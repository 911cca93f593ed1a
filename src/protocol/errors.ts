/**
 * Every error that Mullion raises. `code` is stable across releases; each page of the manual lists its codes.
 *
 * @example
 * if (error instanceof MullionError && error.code === "WINDOW_CLOSED") return;
 */
export class MullionError extends Error {
  override name = "MullionError";
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A short description of any value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function invalidArgument(what: string, expected: string, value: unknown): MullionError {
  return new MullionError("INVALID_ARGUMENT", `${what} must be ${expected}, but it is ${describe(value)}.`);
}

export function expectFunction(what: string, value: unknown): void {
  if (typeof value !== "function") throw invalidArgument(what, "a function", value);
}

export function expectString(what: string, value: unknown): asserts value is string {
  if (typeof value !== "string") throw invalidArgument(what, "a string", value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : describe(error);
}
