import { commands, type Id } from "./addon.js";
import type { NativeShortcut } from "./menus.js";

export { MODIFIER_KEYS } from "./linux/modifier-keys.js";

export type MouseButton = "left" | "middle" | "right";

export type Modifiers = Omit<NativeShortcut, "key">;

/** A place in the viewport, in CSS pixels, and the keys that are held. */
export interface Pointer {
  x: number;
  y: number;
  /** The page's `innerWidth`. */
  pageWidth: number;
  held: Modifiers;
}

/** Input that the engine cannot tell from a user's. It reaches the page some time after the command returns. */
export interface InputCommands {
  /** Makes the window the one that has the keyboard, or else says what keeps input from its page. */
  inputActivate(window: Id): "hidden" | "modal" | "menu" | null | undefined;
  inputDismissMenus(window: Id): void;
  inputMovePointer(window: Id, pointer: Pointer): void;
  /** `repeats` makes it the next press of a double or triple click. */
  inputPressButton(window: Id, pointer: Pointer, button: MouseButton, repeats: boolean): void;
  inputReleaseButton(window: Id, pointer: Pointer, button: MouseButton): void;
  /** `key` is one character, or a `systemKeyName`. */
  inputKey(window: Id, key: string, held: Modifiers, isDown: boolean): void;
  /** Answers once the page has handled the input that has left for it. Not for a crashed page, which it would revive. */
  inputFlush(request: Id, window: Id): void;
}

export interface InputEvents {
  /** The page has called `alert`, `confirm` or `prompt`, and stands still until that is answered. */
  scriptDialog: null;
}

export const input = commands<InputCommands>();
