// Runs in every frame, as keys go to whichever has the focus. The menus never take it from the page.
import type { ShownItem } from "../../../../protocol/menus.js";
import type { KeyPress, Settings } from "../messages.js";
import { listen, send, swallow } from "./events.js";
import { mnemonicOf } from "./labels.js";
import { LOOK } from "./look.js";
import { isSameShortcut, readingsOf } from "./pressed-shortcuts.js";

export interface KeyOwner {
  settings(): Settings | undefined;
  isActive(): boolean;
  /** A press that belongs to the menus. */
  take(press: KeyPress): void;
}

/** The item of the bar that F10, or Alt and its mnemonic, leads to. */
export function barItemFor({ readings }: KeyPress, bar: ShownItem[]): ShownItem | undefined {
  const enabled = bar.filter((item) => item.enabled && item.type !== "separator");
  for (const { key, alt, control, shift, super: isSuper } of readings) {
    // On macOS, Option and a letter type a character.
    if (control || shift || isSuper || (alt && LOOK === "mac")) continue;
    const item = alt ? enabled.find(({ label }) => mnemonicOf(label) === key) : key === "f10" && enabled[0];
    if (item) return item;
  }
  return undefined;
}

export function watchKeys(owner: KeyOwner): void {
  const taken = new Set<string>();

  function claim(press: KeyPress): boolean {
    const { shortcuts = [], bar = [] } = owner.settings() ?? {};
    if (!owner.isActive()) {
      for (const reading of press.readings) {
        const match = shortcuts.find(({ shortcut }) => isSameShortcut(shortcut, reading));
        if (!match) continue;
        send({ type: "shortcut", key: match.key });
        return true;
      }
      if (!barItemFor(press, bar)) return false;
    }
    owner.take(press);
    return true;
  }

  listen(["keydown"], (event) => {
    taken.delete(event.code);
    // Autofill sends a `keydown` that has no key.
    if (!event.key || !claim({ readings: readingsOf(event) })) return;
    taken.add(event.code);
    swallow(event);
  });
  listen(["keyup"], (event) => taken.delete(event.code) && swallow(event));
}
