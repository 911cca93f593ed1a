const KEYSYMS: Record<string, string> = {
  backspace: "BackSpace",
  capslock: "Caps_Lock",
  delete: "Delete",
  down: "Down",
  end: "End",
  enter: "Return",
  escape: "Escape",
  home: "Home",
  insert: "Insert",
  left: "Left",
  medianexttrack: "AudioNext",
  mediaplaypause: "AudioPlay",
  mediaprevioustrack: "AudioPrev",
  mediastop: "AudioStop",
  numadd: "KP_Add",
  numdec: "KP_Decimal",
  numdiv: "KP_Divide",
  numlock: "Num_Lock",
  nummult: "KP_Multiply",
  numsub: "KP_Subtract",
  pagedown: "Page_Down",
  pageup: "Page_Up",
  printscreen: "Print",
  right: "Right",
  scrolllock: "Scroll_Lock",
  space: "space",
  tab: "Tab",
  up: "Up",
  volumedown: "AudioLowerVolume",
  volumemute: "AudioMute",
  volumeup: "AudioRaiseVolume",
};

/** The system's name for a named key, given in lower case without spaces; undefined if there is no such key. */
export function systemKeyName(name: string): string | undefined {
  if (/^f([1-9]|[12]\d|3[0-5])$/.test(name)) return name.toUpperCase();
  if (/^num\d$/.test(name)) return `KP_${name.slice(3)}`;
  return Object.hasOwn(KEYSYMS, name) ? KEYSYMS[name] : undefined;
}

/** Turns `&` mnemonics into the system's `_` ones. A lone `&` before a space or at the end is just an ampersand. */
export function systemLabel(label: string): string {
  return label
    .toWellFormed()
    .replaceAll("\0", "")
    .replace(/&&|&(?=[\p{L}\p{N}])|_/gu, (found) => (found === "&&" ? "&" : found === "&" ? "_" : "__"));
}
