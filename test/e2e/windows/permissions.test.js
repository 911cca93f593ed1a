import { expect, onTestFinished, test } from "vitest";
import { reportedErrors, sharedWindow } from "../../support/app.js";
import { clickOn } from "../../support/input.js";
import { webServer } from "../../support/server.js";

// The engine then looks for the location service on the test's own bus, where there is none.
process.env.DBUS_SYSTEM_BUS_ADDRESS = process.env.DBUS_SESSION_BUS_ADDRESS;

// The engine refuses notifications to an ephemeral app without asking.
const shared = sharedWindow({ app: { ephemeral: false, id: "test.permissions" }, window: { title: "Permissions" } });
const [DENIED, UNAVAILABLE] = [1, 2];
const locate = () =>
  shared.win.evaluate(
    "new Promise((done) => navigator.geolocation.getCurrentPosition(done, ({ code }) => done(code)))",
  );
const onPermission = (handler) => onTestFinished(shared.app.onPermission(handler));

test("the location is refused without a handler, and by one that throws or does not say true", async () => {
  expect(await locate()).toBe(DENIED);
  const errors = reportedErrors(shared.app);
  const answers = [() => "yes", () => Promise.reject(new Error("Broken"))];
  onPermission(() => answers.shift()());
  while (answers.length > 0) {
    await shared.win.loadHtml("");
    expect(await locate()).toBe(DENIED);
  }
  expect(errors.map(({ message }) => message)).toEqual(["Broken"]);
});

test("a handler learns who asks for what, and grants it", async () => {
  const { win } = shared;
  const requests = [];
  onPermission(async (request) => requests.push(request) > 0);
  await win.loadHtml("");
  expect(await locate()).toBe(UNAVAILABLE);

  const origin = await webServer({ "/": "<button onclick='answer = Notification.requestPermission()'>Ask</button>" });
  await win.loadUrl(origin);
  await clickOn(win, "button");
  await expect.poll(() => win.evaluate("window.answer")).toBe("granted");
  expect(requests).toEqual([
    { permission: "geolocation", origin: "app://localhost", window: win },
    { permission: "notifications", origin, window: win },
  ]);
});
