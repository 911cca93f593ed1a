// These examples are whole programs, so they are driven from outside.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../../support/files.js";
import { geometryOf, pressKeys, tool, xdotool, xidOf } from "../../support/input.js";
import { barItems, chooseItem, popupItems } from "../../support/menus.js";
import { startProcess } from "../../support/process.js";

const pathOf = (name) => join(projectRoot, "examples", name, "main.js");
const CLEAN = { code: 0, stderr: "" };

test("hello is under 20 lines, is the README's example, and its button closes it", async () => {
  const source = readFileSync(pathOf("hello"), "utf8");
  expect(source.trim().split("\n").length).toBeLessThan(20);
  expect(readFileSync(join(projectRoot, "README.md"), "utf8")).toContain(source);

  const { child, exited } = startProcess(process.execPath, [pathOf("hello")]);
  await tool("wmctrl", "-i", "-a", await xidOf("Hello"));
  await expect.poll(() => pressKeys("Tab", "space").then(() => child.exitCode)).toBe(0);
  expect(await exited).toMatchObject(CLEAN);
});

test("menus shares its Style items between the bar and the context menu", async () => {
  const { exited } = startProcess(process.execPath, [pathOf("menus")]);
  const { x, y } = await geometryOf(await xidOf("Menus"));
  await expect.poll(() => xdotool("mousemove", x + 480, y + 290, "click", 3).then(popupItems)).toContain("[ ] Bold");
  await chooseItem("Center");
  await expect.poll(() => barItems("Style")).toEqual([["[ ] Bold", "-", "( ) Left", "(x) Center", "( ) Right"]]);
  await pressKeys("ctrl+q");
  expect(await exited).toMatchObject(CLEAN);
});
