import { BORROW_FROM_BYTES } from "../protocol/encoded.js";

/** How the extension reads a frame's buffers: their sizes, then their bytes in pieces until there are no more. */
export interface BufferReader {
  sizes: Uint32Array;
  read(): Uint8Array | undefined;
}

const PIECE_BYTES = 256 * 1024;
let scratch: Uint8Array | undefined;

/**
 * The engine locks any array whose memory native code has seen, so that it can never be transferred again.
 * A large one may be the page's own, and so passes through a small copy.
 */
export function readerOf(buffers: readonly Uint8Array[]): BufferReader {
  let index = 0;
  let offset = 0;
  return {
    sizes: Uint32Array.from(buffers, (buffer) => buffer.length),
    read() {
      const buffer = buffers[index];
      if (!buffer || buffer.length < BORROW_FROM_BYTES) return buffers[index++];
      const piece = buffer.subarray(offset, offset + PIECE_BYTES);
      offset = (offset + piece.length) % buffer.length;
      if (offset === 0) index++;
      scratch ??= new Uint8Array(PIECE_BYTES);
      scratch.set(piece);
      return scratch.subarray(0, piece.length);
    },
  };
}
