import { mount, rendered } from "mullion/ui";
import { expect, onTestFinished } from "vitest";
import { sharedWindow } from "../../support/app.js";
import { activate, clickInto, clickOn } from "../../support/input.js";

/** One window for a file's tests, with helpers that act on it. Its title must be unique. */
export function uiWindow(title, options = {}) {
  const ui = sharedWindow({ window: { title, ...options } });
  const readyForInput = async () => {
    await rendered();
    if (!ui.win.isFocused) await activate(ui.win);
  };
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
    click: (selector) => readyForInput().then(() => clickOn(ui.win, selector)),
    focus: (selector) => readyForInput().then(() => clickInto(ui.win, selector)),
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
