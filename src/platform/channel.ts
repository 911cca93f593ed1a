import { commands, type Id } from "./addon.js";

export interface ChannelCommands {
  /** Lets a new document start, with this as its first frame. */
  channelAdmit(window: Id, document: number, text: string, buffers: readonly Uint8Array[]): void;
  /** The frame is dropped if that document has been replaced. */
  channelSend(window: Id, document: number, text: string, buffers: readonly Uint8Array[]): void;
}

export interface ChannelEvents {
  /** A new top-level document is waiting to be admitted. The engine, not the page, supplies these facts. */
  document: { document: number; url: string; origin: string };
  frame: [document: number, text: string, ...buffers: Uint8Array[]];
}

export const channel = commands<ChannelCommands>();
