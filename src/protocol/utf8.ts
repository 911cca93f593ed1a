const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** `encode()` goes over the text twice. Guessing one byte a character takes half the time where that is right. */
export function toUtf8(text: string): Uint8Array {
  const guess = new Uint8Array(text.length);
  const { read, written } = encoder.encodeInto(text, guess);
  if (read === text.length) return guess;
  const rest = encoder.encode(text.slice(read));
  const bytes = new Uint8Array(written + rest.length);
  bytes.set(guess.subarray(0, written));
  bytes.set(rest, written);
  return bytes;
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >> 11 === 0x1b;
    if (unit > 0x7f) length += unit > 0x7ff && !isSurrogate ? 2 : 1;
  }
  return length;
}
