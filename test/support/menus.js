import { expect } from "vitest";
import { clickWidget, widgets } from "./accessibility.js";
import { pressKeys } from "./input.js";

const MARKS = { "check menu item": ["[ ] ", "[x] "], "radio menu item": ["( ) ", "(x) "] };

/** An item as a line of text: `[x] Bold`, `( ) Left`, `Align >`, `Paste (disabled)`, or `-` for a separator. */
function show({ role, name, checked, enabled }) {
  if (role === "separator") return "-";
  return `${MARKS[role]?.[Number(checked)] ?? ""}${name}${role === "menu" ? " >" : ""}${enabled ? "" : " (disabled)"}`;
}

/** The items of the pop-up menu that is open, as lines of text. */
export async function popupItems() {
  const popups = (await widgets()).filter(({ role, showing }) => role === "window" && showing);
  const menu = popups.flatMap(({ children }) => children).find(({ role, name }) => role === "menu" && name === "");
  return menu?.children.filter(({ showing }) => showing).map(show) ?? [];
}

/** The items of each window's menu bar or, given a name, of its menu of that name. */
export async function barItems(menuName) {
  const bars = (await widgets()).filter(({ role }) => role === "menu bar");
  const shells = menuName ? bars.flatMap(({ children }) => children).filter(({ name }) => name === menuName) : bars;
  return shells.map(({ children }) => children.map(show));
}

/** Clicks through these labels, in menus that are on the screen. */
export async function chooseItem(...labels) {
  for (const name of labels) await clickWidget({ name });
}

export async function dismissPopup() {
  await pressKeys("Escape");
  await expect.poll(popupItems).toEqual([]);
}
