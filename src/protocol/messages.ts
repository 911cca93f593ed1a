import { type Encoded, NO_BUFFERS, NOTHING } from "./encoded.js";
import type { Limits } from "./limits.js";

/** What a page sends. */
export type PageMessageType =
  | "call" // id, name of a binding, arguments
  | "builtin" // the same, for one of Mullion's own functions
  | "abort" // id of a call, reason
  | "pull" // id of a stream, how many more items it may send
  | "console" // level as the name, text
  | SharedMessageType;

/** What Node sends. */
export type NodeMessageType =
  | "hello" // a Hello; first in every document
  | "names" // the names of all bindings
  | "evaluate" // id, source as the name, arguments if the source is a function
  | "stream" // id of a call that returned a stream; it ends with "resolve" or "reject"
  | "yield" // id of a stream, item
  | "watchConsole"
  | SharedMessageType;

type SharedMessageType =
  | "resolve" // id, result
  | "reject" // id, error
  | "event" // name, data
  | "set" // a Writer as the id, slot as the name, value
  | "delete" // a Writer as the id, slot as the name
  | "ack"; // the cost of what has been received, as the id

export const CONSOLE_LEVELS = ["debug", "log", "info", "warn", "error"] as const;
export type ConsoleLevel = (typeof CONSOLE_LEVELS)[number];

export interface Hello {
  trusted: boolean;
  limits: Limits;
  names: string[];
  watchConsole: boolean;
}

export interface Message<Type extends string = string> {
  readonly type: Type;
  readonly id: number;
  readonly name: string;
  readonly value: Encoded;
}

/** One or more messages as they cross: a line of text for each, and all their buffers in order. */
export type Frame = Encoded;

export function message<Type extends string>(type: Type, id = 0, name = "", value = NOTHING): Message<Type> {
  return { type, id, name, value };
}

// Taken before any page script can replace them.
const { parse, stringify } = JSON;

/** JSON never holds a raw tab or newline, so they can separate fields and lines. */
export function toFrame(messages: readonly Message[]): Frame {
  let text = "";
  const buffers: Uint8Array[] = [];
  for (const { type, id, name, value } of messages) {
    text += `${text && "\n"}${type}\t${id}\t${value.buffers.length}\t${name && stringify(name)}\t${value.text}`;
    for (const buffer of value.buffers) buffers.push(buffer);
  }
  return { text, buffers };
}

const HEADER = /^(\w+)\t(\d{1,15})\t(\d{1,9})\t([^\t]*)\t/;

/** Skips any line without a readable header, as nobody could be told about it. Values are not yet decoded. */
export function fromFrame({ text, buffers }: Frame): Message[] {
  const messages: Message[] = [];
  let used = 0;
  for (const line of text.split("\n")) {
    const header = HEADER.exec(line);
    if (!header) continue;
    const count = Number(header[3]);
    const own = count === 0 ? NO_BUFFERS : buffers.slice(used, used + count);
    used += count;
    const value = { text: line.slice(header[0].length), buffers: own };
    const name = readName(header[4] as string);
    if (name !== undefined) messages.push(message(header[1] as string, Number(header[2]), name, value));
  }
  return messages;
}

function readName(json: string): string | undefined {
  if (json === "") return "";
  try {
    const name: unknown = parse(json);
    return typeof name === "string" ? name : undefined;
  } catch {
    return undefined;
  }
}
