import type { Attachment } from "../protocol/encoded.js";
import { commands, type Id } from "./addon.js";

export interface ChannelCommands {
  /**
   * A document's scripts wait for its first frame. A frame is dropped if that document has been replaced.
   * Frames travel faster than the effects of other commands; a `fenced` one waits for those given before it.
   */
  channelSend(window: Id, document: number, text: string, buffers: readonly Attachment[], fenced: boolean): void;
}

export interface ChannelEvents {
  /** A new top-level document is waiting for its first frame. The engine, not the page, supplies these facts. */
  document: { document: number; url: string; origin: string };
  frame: [document: number, text: string, ...buffers: Attachment[]];
}

export const channel = commands<ChannelCommands>();
