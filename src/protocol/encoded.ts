import { type Limits, limitExceeded, MiB } from "./limits.js";
import { utf8Length } from "./utf8.js";

/**
 * A value on its way between Node and a page.
 *
 * `text` is the value's JSON when that says everything about it, and empty for `undefined`. Otherwise it is
 * RICH followed by JSON in which every array is `[tag, ...contents]`. Objects are numbered in the order in which
 * they first appear, for `["ref", number]`. Bytes stay out of the text, in `buffers`.
 */
export interface Encoded {
  readonly text: string;
  readonly buffers: readonly Uint8Array[];
  /** Some buffers are still the app's own memory, so they must be sent or copied before the app runs again. */
  readonly isBorrowed?: boolean;
}

export const RICH = "~";
export const NO_BUFFERS: readonly Uint8Array[] = [];
export const NOTHING: Encoded = { text: "", buffers: NO_BUFFERS };

/** Smaller bytes are always copied, which lets their message wait for the others of its tick. */
export const BORROW_FROM_BYTES = MiB;

/** Longer strings travel as bytes, which spares escaping and parsing them. */
export const LONG_STRING = 64 * 1024;

export function withOwnBuffers({ text, buffers }: Encoded): Encoded {
  return { text, buffers: buffers.map((bytes) => new Uint8Array(bytes)) };
}

export function byteLengthOf(buffers: readonly Uint8Array[]): number {
  let total = 0;
  if (buffers.length > 0) for (const buffer of buffers) total += buffer.byteLength;
  return total;
}

export function checkSize({ text, buffers }: Encoded, limits: Limits): void {
  const room = limits.messageBytes - byteLengthOf(buffers);
  // A UTF-16 unit takes one to three bytes, so counting them is rarely needed.
  if (text.length * 3 <= room) return;
  if (text.length > room || utf8Length(text) > room) throw limitExceeded("messageBytes", limits);
}
