import { readFileSync } from "node:fs";
import { join } from "node:path";
import { h } from "mullion/ui";
import { expect, test } from "vitest";
import { Monitor } from "../../../examples/system-monitor/components.tsx";
import { TodoApp } from "../../../examples/todomvc/components.tsx";
import { openTodos } from "../../../examples/todomvc/todos.ts";
import { folderWith } from "../../support/files.js";
import { pressKeys, screenPointOf, typeText, xdotool } from "../../support/input.js";
import { uiWindow } from "./support.js";

const ui = uiWindow("ui examples");
const texts = (selector) => ui.page((s) => [...document.querySelectorAll(s)].map((one) => one.textContent), selector);
const expectTitles = (...titles) => expect.poll(() => texts(".title")).toEqual(titles);

async function edit(selector) {
  const { x, y } = await screenPointOf(ui.win, selector);
  await xdotool("mousemove", x, y, "click", "--repeat", 2, "--delay", 20, 1);
  await expect.poll(() => ui.page("document.activeElement.className")).toBe("edit");
  await pressKeys("ctrl+a");
}

test("TodoMVC adds, edits, filters, clears and saves", async () => {
  const file = join(folderWith(), "todos.json");
  await ui.show(h(TodoApp, { todos: openTodos(file) }));
  await ui.focus(".new-todo");
  await typeText("Milk\r  \r<b>Eggs</b>\rTea\r");
  await expectTitles("Milk", "<b>Eggs</b>", "Tea");

  await edit("li:nth-child(3) .title");
  await typeText("Coffee\r");
  await expectTitles("Milk", "<b>Eggs</b>", "Coffee");
  await edit(".title");
  await pressKeys("x", "Escape");
  await expect.poll(() => ui.page("document.activeElement.className")).not.toBe("edit");
  await expectTitles("Milk", "<b>Eggs</b>", "Coffee");

  await ui.click("li:nth-child(2) .toggle");
  await expect.poll(() => ui.text(".todo-count")).toBe("2 items left");
  await ui.click("[href='#/completed']");
  await expectTitles("<b>Eggs</b>");
  await ui.click("[href='#/active']");
  await expectTitles("Milk", "Coffee");
  expect(await texts(".selected")).toEqual(["Active"]);

  await ui.click(".clear-completed");
  await ui.click(".destroy");
  await expectTitles("Coffee");
  await ui.click(".toggle-all");
  await expectTitles();
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual([{ title: "Coffee", done: true }]);
});

test("the system monitor draws its readings and finds this process", async () => {
  await ui.show(h(Monitor, { interval: 100 }));
  await expect.poll(() => ui.page("document.querySelector('polyline')?.points.length ?? 0")).toBeGreaterThan(2);
  await ui.focus("input");
  await typeText(`${process.pid}`);
  await expect.poll(() => texts("td:nth-child(2)")).toEqual([`${process.pid}`]);
  expect(await ui.text("td:last-child")).toMatch(/^[1-9][\d.]* [MG]iB$/);
  await ui.click(".pause");
  await expect.poll(() => ui.text(".pause")).toBe("Resume");
});
