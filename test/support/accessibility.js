// Native widgets as a screen reader sees them, read by another process.
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { tool, xdotool } from "./input.js";

const READER = fileURLToPath(new URL("accessibility.py", import.meta.url));

const flatten = (widget) => [widget, ...widget.children.flatMap(flatten)];

/** Every widget, as `{ role, name, description, showing, enabled, checked, selected, box, children }`. */
export async function widgets() {
  return JSON.parse(await tool("/usr/bin/python3", READER)).flatMap(flatten);
}

/** Waits for a widget on the screen whose fields equal those given. */
export async function findWidget(fields) {
  const matches = (widget) => widget.showing && Object.entries(fields).every(([name, value]) => widget[name] === value);
  let found;
  await expect
    .poll(
      async () => {
        found = (await widgets()).find(matches);
        return found;
      },
      { message: `a widget with ${JSON.stringify(fields)}` },
    )
    .toBeDefined();
  return found;
}

/** Clicks the middle of that widget with the real pointer. */
export async function clickWidget(fields) {
  const { x, y, width, height } = (await findWidget(fields)).box;
  const [middleX, middleY] = [Math.round(x + width / 2), Math.round(y + height / 2)];
  // A menu selects an item only on seeing the pointer move within it.
  await xdotool("mousemove", middleX - 1, middleY, "mousemove", middleX, middleY, "click", 1);
}
