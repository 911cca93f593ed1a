// Real input, and windows as other programs see them. Nothing here blocks, as the app runs on the same loop.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "vitest";

/** Runs a program and resolves with its trimmed output. */
export async function tool(command, ...args) {
  return (await promisify(execFile)(command, args.map(String))).stdout.trim();
}

export const xdotool = (...args) => tool("xdotool", ...args);
export const pressKeys = (...keys) => xdotool("key", ...keys);
export const typeText = (text) => xdotool("type", "--", text);

/** The windows that the window manager lists, as `{ xid, title }`. */
export async function managedWindows() {
  // wmctrl fails when a window goes away under it.
  const lines = (await tool("wmctrl", "-l").catch(() => "")).split("\n").filter(Boolean);
  return lines.map((line) => /^(\S+)\s+\S+\s+\S+ ?(.*)$/.exec(line)).map(([, xid, title]) => ({ xid, title }));
}

/** The X id of a window, or of the window with that title, once it is shown. Titles must be unique. */
export async function xidOf(win) {
  let found;
  await expect
    .poll(async () => {
      found = (await managedWindows()).find(({ title }) => title === (win.title ?? win));
      return found;
    })
    .toBeDefined();
  return found.xid;
}

/** The place on the screen and the size of an X window, without its frame. */
export async function geometryOf(xid) {
  const info = await tool("xwininfo", "-id", xid);
  const read = (label) => Number(new RegExp(`${label}:\\s+(-?\\d+)`).exec(info)[1]);
  return {
    x: read("Absolute upper-left X"),
    y: read("Absolute upper-left Y"),
    width: read("Width"),
    height: read("Height"),
  };
}

export async function activate(win) {
  await tool("wmctrl", "-i", "-a", await xidOf(win));
  await expect.poll(() => win.isFocused).toBe(true);
}

/** Where the middle of an element is on the screen. `locate` is a selector, or a function to run in the page. */
export async function screenPointOf(win, locate) {
  const find = typeof locate === "string" ? `document.querySelector(${JSON.stringify(locate)})` : `(${locate})()`;
  const point = await win.evaluate(`(({ x, y, width, height }) =>
    ({ x: (x + width / 2) * ${win.zoom}, above: (innerHeight - y - height / 2) * ${win.zoom} })
  )(${find}.getBoundingClientRect())`);
  const frame = await geometryOf(await xidOf(win));
  // Measured from the bottom, as a menu bar may be at the top.
  return { x: Math.round(frame.x + point.x), y: Math.round(frame.y + frame.height - point.above) };
}

export async function clickOn(win, locate, button = 1) {
  const { x, y } = await screenPointOf(win, locate);
  await xdotool("mousemove", x, y, "click", button);
}

/** Clicks a field and waits for the focus. A busy page takes keys and clicks in turns, not in the order they came. */
export async function clickInto(win, selector) {
  await clickOn(win, selector);
  await expect.poll(() => win.evaluate((field) => document.activeElement.matches(field), selector)).toBe(true);
}

/** Does what the title bar's close button does. */
export async function pressCloseButton(win) {
  await tool("wmctrl", "-i", "-c", await xidOf(win));
}
