import { mount, rendered } from "mullion/ui";
import { expect, onTestFinished } from "vitest";
import { sharedWindow } from "../../support/app.js";
import { activate, clickOn } from "../../support/input.js";

/** One window for a file's tests, with helpers that act on it. Its title must be unique. */
export function uiWindow(title, options = {}) {
  const ui = sharedWindow({ window: { title, ...options } });
  return Object.assign(ui, {
    /** Mounts until the test ends. An error that the test does not take out of `errors` fails it. */
    async show(component, mountOptions) {
      const errors = [];
      const mounted = await mount(ui.win, component, { onError: (error) => errors.push(error), ...mountOptions });
      onTestFinished(async () => {
        await mounted.unmount();
        expect(errors).toEqual([]);
      });
      return { ...mounted, errors };
    },
    /** Evaluates once the page shows all changes so far. */
    async page(...args) {
      await rendered();
      return ui.win.evaluate(...args);
    },
    get: (selector, property) => ui.page((s, name) => document.querySelector(s)?.[name], selector, property),
    html: (selector = "body") => ui.get(selector, "innerHTML"),
    text: (selector = "body") => ui.get(selector, "textContent"),
    async click(selector) {
      await rendered();
      if (!ui.win.isFocused) await activate(ui.win);
      await clickOn(ui.win, selector);
    },
    async focus(selector) {
      await ui.click(selector);
      await expect.poll(() => ui.page((s) => document.activeElement.matches(s), selector)).toBe(true);
    },
    /** The batches that reach the page because of `change`, as JSON. */
    async batchesOf(change) {
      await ui.page(() => {
        window.batches = [];
        window.stopRecording = mullion.events.on("mullion:ui", (batch) => batches.push(JSON.stringify(batch)));
      });
      await change();
      return ui.page("stopRecording(); batches");
    },
  });
}

/** A promise that the test settles. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
