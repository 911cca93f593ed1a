import type { Shortcut } from "../../../../protocol/menus.js";
import { LOOK } from "./look.js";

const LAST_LATIN_LETTER = 0x24f;

const NAMES: Record<string, string> = {
  " ": "space",
  audiovolumedown: "volumedown",
  audiovolumemute: "volumemute",
  audiovolumeup: "volumeup",
  mediaplay: "mediaplaypause",
  mediatracknext: "medianexttrack",
  mediatrackprevious: "mediaprevioustrack",
};

const KEYPAD: Record<string, string> = {
  "+": "numadd",
  "-": "numsub",
  "*": "nummult",
  "/": "numdiv",
  ".": "numdec",
  ",": "numdec",
};

/** What the key bears without modifiers. Only `keyCode` tells, and under a layout that is not Latin it is the US one's. */
function bareKeyOf({ keyCode }: KeyboardEvent): string | undefined {
  if ((keyCode >= 48 && keyCode <= 57) || (keyCode >= 65 && keyCode <= 90)) {
    return String.fromCharCode(keyCode).toLowerCase();
  }
  return ";=,-./`"[keyCode - 186] ?? "[\\]'"[keyCode - 219];
}

/** The shortcuts that a key press can mean, best first. */
export function readingsOf(event: KeyboardEvent): Shortcut[] {
  // Windows reports AltGr as Ctrl and Alt.
  const isAltGr = LOOK !== "mac" && event.getModifierState("AltGraph");
  const { ctrlKey, altKey, shiftKey: shift, metaKey } = event;
  const held = { control: ctrlKey && !isAltGr, alt: altKey && !isAltGr, shift, super: metaKey };
  // Linux's layouts give F13 and above other meanings, or none.
  const lower = (/^F(1[3-9]|2\d)$/.test(event.code) ? event.code : event.key).toLowerCase();
  const typed = NAMES[lower] ?? lower.replace(/^arrow/, "");
  const reading = (key: string): Shortcut => ({ ...held, key });
  const bare = isAltGr ? undefined : bareKeyOf(event);
  // On macOS, Option changes the character, or makes the key a dead one.
  if (bare && altKey && LOOK === "mac") return [reading(bare)];
  if ([...typed].length !== 1) return [reading(typed)];

  if (event.location === KeyboardEvent.DOM_KEY_LOCATION_NUMPAD) {
    return [reading(KEYPAD[typed] ?? `num${typed}`), ...("+-".includes(typed) ? [reading(typed)] : [])];
  }
  const readings = [reading(typed)];
  const isLatin = (typed.codePointAt(0) as number) <= LAST_LATIN_LETTER;
  if (bare && bare !== typed && (shift || !isLatin)) readings[isLatin ? "unshift" : "push"](reading(bare));
  // Shift is not a modifier when it takes Shift to type the character, as for "+".
  if (shift && typed === typed.toUpperCase()) readings.push({ ...reading(typed), shift: false });
  // People press Ctrl and the key that bears a plus, without reaching for Shift.
  if (typed === "=" && (held.control || held.alt || held.super)) readings.push(reading("+"));
  return readings;
}

export const isSameShortcut = (a: Shortcut, b: Shortcut): boolean =>
  a.key === b.key && a.control === b.control && a.shift === b.shift && a.alt === b.alt && a.super === b.super;
