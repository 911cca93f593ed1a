import { CONSOLE_LEVELS, type ConsoleLevel } from "../protocol/messages.js";

const LONGEST_MESSAGE = 1024 * 1024;

function show(value: unknown): string {
  try {
    const isData = typeof value === "object" && value !== null && !(value instanceof Error || value instanceof Node);
    return (isData && JSON.stringify(value)) || String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

function format([first, ...rest]: unknown[]): string {
  const substitute = (placeholder: string): string => {
    if (rest.length === 0) return placeholder;
    const shown = show(rest.shift());
    return placeholder === "%c" ? "" : shown;
  };
  const head = typeof first === "string" ? first.replace(/%[sdifoOc]/g, substitute) : show(first);
  return [head, ...rest.map(show)].join(" ");
}

/** Passes on what the page logs, and its uncaught errors. */
export function forwardConsole(forward: (level: ConsoleLevel, text: string) => void): void {
  const send = (level: ConsoleLevel, text: string) => forward(level, text.slice(0, LONGEST_MESSAGE));
  for (const level of CONSOLE_LEVELS) {
    const original = console[level];
    console[level] = (...args: unknown[]) => {
      send(level, args.length === 0 ? "" : format(args));
      original.apply(console, args);
    };
  }
  addEventListener("error", ({ message, filename, lineno }) => {
    send("error", `Uncaught ${message}${filename ? ` (${filename}:${lineno})` : ""}`);
  });
  addEventListener("unhandledrejection", ({ reason }) => send("error", `Uncaught (in promise) ${show(reason)}`));
}
