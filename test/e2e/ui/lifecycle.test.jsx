/** @jsxImportSource mullion/ui */
import { signal as watchedSignal } from "@preact/signals-core";
import { effect, Head, h, mount, navigate, onMount, onUnmount, onUpdate, Router, rendered, signal } from "mullion/ui";
import { describe, expect, onTestFinished, test } from "vitest";
import { nextEvent, openWindow } from "../../support/app.js";
import { typeText } from "../../support/input.js";
import { webProcesses } from "../../support/process.js";
import { gate, uiWindow } from "./support.js";

const PAGE = `<!doctype html>
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'">
  <h1>Host</h1><div id="left">Loading</div><div id="right"></div>`;
const ui = uiWindow("ui lifecycle", { html: PAGE });
const show = (component, container = "#left") => ui.show(component, { container });

test("mounts fill their containers, work under a strict CSP, and leave the rest of the page", async () => {
  const count = signal(0);
  const styled = (n) => h("b", { style: n % 2 ? "width: 5px" : { width: 5 }, onClick: () => count.value++ }, count);
  const left = await show(() => [h(Head, null, <style>{"b { display: block }"}</style>), [0, 0, 1, 1].map(styled)]);
  await show(<i>{count}</i>, "right");
  await show(<u>{count}</u>, "#right");
  await ui.click("b");
  await expect.poll(() => ui.text()).toBe("Host111111");
  expect(await ui.page("[...document.querySelectorAll('b')].map((b) => b.offsetWidth)")).toEqual([5, 5, 5, 5]);
  await left.unmount();
  expect(await ui.html()).toBe('<h1>Host</h1><div id="left"></div><div id="right"><i>1</i><u>1</u></div>');
  expect(await ui.page("document.adoptedStyleSheets.length")).toBe(0);
});

test("hooks run when the page shows the component, after its updates, and when it goes", async () => {
  const [a, b, log] = [signal("a"), signal("b"), []];
  const painted = gate();
  const shownText = () => ui.win.evaluate("left.textContent");
  const { unmount } = await show(() => {
    onMount(async function* () {
      log.push(`mount ${await shownText()}`);
      a.value = "A";
      yield;
      painted.open();
      return () => log.push("clean-up");
    });
    onUpdate(async () => log.push(`update ${await shownText()}`));
    onUpdate(({ changed }) => log.push([...changed]), { a, b });
    onUnmount(function* () {
      yield;
      log.push("unmount");
    });
    return [a, b];
  });
  await expect.poll(() => log).toEqual(["mount ab", ["a"], "update Ab"]);
  await painted.opened;
  await unmount();
  await expect.poll(() => log.slice(3)).toEqual(["clean-up", "unmount"]);
  expect(() => onMount(() => {})).toThrow(expect.objectContaining({ code: "UI_NO_COMPONENT" }));
});

test("two windows follow the same signal, and unmounting or closing leaves nothing subscribed", async () => {
  let isWatched = false;
  const text = watchedSignal("one", { watched: () => (isWatched = true), unwatched: () => (isWatched = false) });
  const log = [];
  const View = (_, { window }) => {
    effect(() => text.value);
    onUpdate(() => {}, { text });
    onMount(({ signal }) => signal.addEventListener("abort", () => log.push(`abort ${window.id}`)));
    onUnmount(() => log.push(`unmount ${window.id}`));
    return h("p", { title: text, class: { text } }, text, () => h("input", { bind: text }));
  };
  const other = ui.app.createWindow();
  const [{ unmount }] = await Promise.all([show(View), mount(other, View)]);
  text.value = "two";
  expect([await ui.text("p"), await other.evaluate("document.body.textContent")]).toEqual(["two", "two"]);
  await expect(navigate("/")).rejects.toMatchObject({ code: "UI_NO_WINDOW" });

  await unmount();
  expect(isWatched).toBe(true);
  other.destroy();
  await expect.poll(() => isWatched).toBe(false);
  expect(log).toEqual([ui.win, other].flatMap(({ id }) => [`abort ${id}`, `unmount ${id}`]));
  await expect(mount(other, View)).rejects.toMatchObject({ code: "WINDOW_CLOSED" });
});

describe("the UI comes back with its state", () => {
  async function crash() {
    const crashed = nextEvent(ui.win, "crashed");
    for (const { pid } of webProcesses()) process.kill(pid, "SIGKILL");
    await crashed;
    await ui.win.reload();
  }

  test.each([
    ["reload()", () => ui.win.reload(), "PAGE_NAVIGATED"],
    ["the page's own reload", () => ui.win.evaluate("void setTimeout(() => location.reload())"), "PAGE_NAVIGATED"],
    ["a crash", crash, "PAGE_CRASHED"],
  ])("after %s", async (_, replacePage, code) => {
    const [aborted, log] = [gate(), []];
    await show(() => {
      const count = signal(0);
      onMount(() => log.push("once"));
      onMount(() => log.push("load") && (() => log.push("unload")), { everyLoad: true });
      onUnmount(() => log.push("unmount"));
      const onClick = (_, { signal }) => {
        count.value++;
        signal.addEventListener("abort", () => aborted.open([signal.reason.code, count.value++]));
      };
      return [h(Head, null, <title>Kept</title>), <input />, <button onClick={onClick}>{count}</button>];
    });
    await ui.focus("input");
    await typeText("typed");
    await expect.poll(() => ui.get("input", "value")).toBe("typed");
    await ui.click("button");
    await expect.poll(() => ui.text("button")).toBe("1");

    await replacePage();
    expect(await aborted.opened).toEqual([code, 1]);
    await expect.poll(() => log).toEqual(["once", "load", "unload", "load"]);
    expect(await ui.page("[document.title, left.textContent, left.firstChild.value]")).toEqual(["Kept", "2", "typed"]);
    await ui.click("button");
    await expect.poll(() => ui.text("button")).toBe("3");
  });
});

test("a page that is stalled gets the last state in a few batches", async () => {
  const count = signal(0);
  await show(() => count);
  const batches = await ui.batchesOf(async () => {
    let isStalled = true;
    void ui.win.evaluate("for (const end = Date.now() + 300; Date.now() < end; );").then(() => (isStalled = false));
    for (; isStalled; count.value++) await new Promise((resolve) => setTimeout(resolve));
  });
  expect(batches.length).toBeLessThan(10);
  expect(await ui.text("#left")).toBe(`${count.value}`);
});

describe("Router", () => {
  const log = [];
  const page = (name) => (props) => {
    log.push(`run ${name}`);
    onMount(() => log.push(`mount ${name}`));
    onUnmount(() => log.push(`unmount ${name}`));
    return (
      <a href="#/users/J%C3%BCrgen%2FB">{() => `${name} ${JSON.stringify({ ...props.params, ...props.query })}`}</a>
    );
  };
  const routes = { "/": page("home"), "/users/:id": page("user"), "/files/*": page("file") };
  const start = (props) => {
    log.length = 0;
    onTestFinished(() => ui.win.evaluate("location.hash = ''"));
    return show(<Router routes={routes} {...props} />);
  };

  test("follows links, navigate, back and forward, and unmounts before it mounts", async () => {
    await start();
    expect(await ui.text("a")).toBe("home {}");
    await ui.click("a");
    await expect.poll(() => ui.text("a")).toBe('user {"id":"Jürgen/B"}');
    await navigate("/users/100%");
    await navigate("/users/100%?tab=a b", { replace: true });
    expect(await ui.win.evaluate("left.textContent")).toBe('user {"id":"100%","tab":"a b"}');
    expect(log.join()).toBe("run home,mount home,unmount home,run user,mount user,unmount user,run user,mount user");
    await navigate(-1);
    await expect.poll(() => ui.text("a")).toBe('user {"id":"Jürgen/B"}');
    await navigate(1);
    await expect.poll(() => ui.text("a")).toContain("100%");
  });

  test("starts at the page's hash, and stays there over a reload", async () => {
    await ui.win.evaluate("location.hash = '#/files/a/b.txt'");
    await start();
    await ui.win.reload();
    expect(await ui.text("a")).toBe('file {"*":"a/b.txt"}');
    expect(log).toEqual(["run file", "mount file"]);
  });

  test.each([
    [undefined, "404 Not FoundThere is no page at /users."],
    [({ path }) => `Lost at ${path}`, "Lost at /users"],
  ])("has a default and a custom 404", async (notFound, text) => {
    await start({ notFound });
    await navigate("users");
    expect(await ui.text("#left")).toBe(text);
  });
});

test("the UI shows only in its own page, and returns with it", async () => {
  ui.app.serve(
    "site",
    (request) => new Response(new URL(request.url).pathname, { headers: { "content-type": "text/html" } }),
  );
  const win = await openWindow(ui.app, { url: "site://localhost/first" });
  onTestFinished(() => win.destroy());
  const text = signal("mounted");
  await mount(win, () => text);
  await win.loadUrl("site://localhost/second");
  text.value = "changed";
  await rendered();
  expect(await win.evaluate("document.body.textContent")).toBe("/second");
  await win.evaluate("history.back()");
  await expect.poll(() => win.evaluate("document.body.textContent")).toBe("changed");
});
