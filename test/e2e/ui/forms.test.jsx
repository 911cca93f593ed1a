/** @jsxImportSource mullion/ui */
import { setTimeout as sleep } from "node:timers/promises";
import { effect, For, forceUpdate, h, ref, signal } from "mullion/ui";
import { describe, expect, test } from "vitest";
import { pressKeys, typeText, xdotool } from "../../support/input.js";
import { uiWindow } from "./support.js";

const ui = uiWindow("ui forms");
const TEXT = "the quick brown fox jumps over 13 lazy dogs";
const typeFast = (text) => xdotool("type", "--delay", "1", "--", text);
const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
const fieldValue = (selector = "input") => ui.get(selector, "value");

describe("bind", () => {
  test.each(["input", "textarea"])("a %s and its signal follow each other", async (tag) => {
    const text = signal("a");
    await ui.show(h(tag, { bind: text }));
    await ui.focus(tag);
    await pressKeys("End", "b");
    await expect.poll(() => text.value).toBe("ab");
    text.value = "from Node";
    expect(await fieldValue(tag)).toBe("from Node");
  });

  test("checkboxes, radio buttons and selects", async () => {
    const [agreed, tags, size, fruit] = [signal(false), signal(["b"]), signal(1), signal("pear")];
    const fruits = signal(["apple"]);
    await ui.show(
      <p>
        <input id="agreed" type="checkbox" bind={agreed} />
        {["a", "b"].map((tag) => h("input", { id: tag, type: "checkbox", value: tag, bind: tags }))}
        {[1, 2].map((n) => h("input", { id: `r${n}`, bind: size, type: "radio", name: "size", value: n }))}
        <select bind={fruit}>{h(For, { each: fruits }, (name) => h("option", null, name))}</select>
      </p>,
    );
    const checked = () => ui.page("[...document.querySelectorAll('input:checked')].map(({ id }) => id)");
    expect(await checked()).toEqual(["b", "r1"]);
    fruits.value = ["apple", "pear", "plum"];
    expect(await fieldValue("select")).toBe("pear");

    for (const id of ["#agreed", "#a", "#b"]) await ui.click(id);
    await ui.focus("#r2");
    await pressKeys("Tab", "Down");
    await expect.poll(() => [agreed.value, tags.value, size.value, fruit.value]).toEqual([true, ["a"], 2, "plum"]);
    [agreed.value, tags.value, size.value, fruit.value] = [false, ["b"], 1, "apple"];
    expect([await checked(), await fieldValue("select")]).toEqual([["b", "r1"], "apple"]);
  });

  test("a radio button that the app refuses goes back", async () => {
    const size = signal("s");
    let refusals = 0;
    await ui.show(() => {
      effect(() => {
        if (size.value !== "l") return;
        refusals++;
        size.value = "s";
      });
      return ["s", "l"].map((value) => <input id={value} type="radio" name="size" value={value} bind={size} />);
    });
    await ui.click("#l");
    await expect.poll(() => refusals).toBe(1);
    await expect.poll(() => ui.get("input:checked", "id")).toBe("s");
  });

  test("a box's signal is current in its click handler, and goes back if the click is cancelled", async () => {
    const [first, second, seen] = [signal(false), signal(false), []];
    await ui.show(() => [
      <input id="first" type="checkbox" bind={first} onClick={() => seen.push(first.value)} />,
      <p onClick={[() => seen.push("cancelled"), { preventDefault: true }]}>
        <input id="second" type="checkbox" bind={second} onClick={() => {}} />
      </p>,
    ]);
    await ui.click("#first");
    await ui.click("#second");
    await expect.poll(() => [seen, second.value]).toEqual([[true, "cancelled"], false]);
    expect(await ui.get("#second", "checked")).toBe(false);
  });

  test("typing goes where the caret is, in text whose line ends the control has tidied", async () => {
    const text = signal("a\r\nb\r\nc");
    await ui.show(<textarea bind={text} />);
    await ui.focus("textarea");
    await pressKeys("ctrl+Home", "Down", "x");
    await expect.poll(() => text.value).toBe("a\nxb\nc");
  });

  test("a select keeps its value when its options are relabelled", async () => {
    const names = signal(["a", "b"]);
    await ui.show(h("select", { value: "b" }, () => names.value.map((name) => h("option", null, name))));
    names.value = ["b", "c"];
    expect(await fieldValue("select")).toBe("b");
  });

  test("a number stays a number, and is not rewritten while it is typed", async () => {
    const amount = signal(Number.NaN);
    await ui.show(<input bind={amount} />);
    await ui.focus("input");
    await typeText("1.50");
    await expect.poll(async () => [amount.value, await fieldValue()]).toEqual([1.5, "1.50"]);
  });

  test("a debounced value waits, but is current before any handler runs", async () => {
    const [text, quick, seen] = [signal(""), signal(""), []];
    const onKeyDown = [() => seen.push(text.value), { guards: [{ key: "Enter" }] }];
    await ui.show(() => [
      <input bind={[text, { debounce: 600_000 }]} onKeyDown={onKeyDown} />,
      <textarea bind={[quick, { debounce: 20 }]} />,
    ]);
    await ui.focus("input");
    await typeText("abc");
    await expect.poll(fieldValue).toBe("abc");
    expect(text.value).toBe("");
    await pressKeys("Return", "Tab", "z");
    await expect.poll(() => [seen, quick.value]).toEqual([["abc"], "z"]);
  });

  test("a ref has the value of a control that is not bound, and resetting a form reaches the signals", async () => {
    const [free, text] = [ref(), signal("set")];
    await ui.show(h("form", null, <input ref={free} />, <input bind={text} />, <input type="reset" />));
    await ui.focus("input");
    await typeText("hi");
    await expect.poll(() => free.value).toBe("hi");
    await ui.click("[type=reset]");
    await expect.poll(() => [free.value, text.value]).toEqual(["", ""]);
  });
});

describe("fast typing loses and reorders nothing", () => {
  test("with a handler that blocks Node", async () => {
    const [text, seen] = [signal(""), []];
    await ui.show(<input bind={text} onInput={() => seen.push(text.value) && block(10)} />);
    await ui.focus("input");
    await typeFast(TEXT);
    // The value arrives ahead of its event, so the handler is the one to wait for.
    await expect.poll(() => seen).toEqual([...TEXT].map((_, at) => TEXT.slice(0, at + 1)));
    expect(text.value).toBe(TEXT);
    expect(await fieldValue()).toBe(TEXT);
  });

  test("with slow handlers that echo the value, and finish out of order", async () => {
    let text = "";
    let finished = 0;
    const onInput = async ({ value }) => {
      await sleep(value.length % 2 ? 60 : 5);
      text = value;
      await forceUpdate();
      finished++;
    };
    await ui.show(() => () => <input value={text} onInput={onInput} />);
    await ui.focus("input");
    await typeFast(`${TEXT}.`);
    await expect.poll(() => finished).toBe(TEXT.length + 1);
    expect(await fieldValue()).toBe(`${TEXT}.`);
  });

  test.each(["bind", "value"])("while Node rewrites the text, through %s, in the middle of it", async (prop) => {
    const text = signal("[]");
    const onInput = ({ value }) => {
      block(5);
      text.value = value.toUpperCase();
    };
    await ui.show(h("input", { [prop]: text, onInput, size: 60 }));
    await ui.focus("input");
    await pressKeys("End", "Left");
    await typeFast(TEXT);
    await expect.poll(fieldValue).toBe(`[${TEXT.toUpperCase()}]`);
    expect(await ui.get("input", "selectionStart")).toBe(TEXT.length + 1);
  });

  test.each(["bind", "value"])("while Enter clears the field, through %s", async (prop) => {
    const [draft, lines] = [signal(""), []];
    const submit = () => {
      block(40);
      lines.push(draft.value);
      draft.value = "";
    };
    const onInput = prop === "value" && (({ value }) => (draft.value = value));
    await ui.show(h("input", { [prop]: draft, onInput, onKeyDown: [submit, { guards: [{ key: "Enter" }] }] }));
    await ui.focus("input");
    const words = ["aa", "aa", "a", ...TEXT.split(" ")];
    await typeFast(`${words.join("\r")}\rrest`);
    await expect.poll(async () => [lines, await fieldValue()]).toEqual([words, "rest"]);
  });
});

describe("what survives an update", () => {
  test("focus, caret and scroll, in rows that move", async () => {
    const order = signal([1, 2, 3, 4]);
    let blurs = 0;
    const row = (id) => (
      <div id={`row${id}`}>
        <input value="hello" onBlur={() => blurs++} />
        <p style={{ height: 20, overflow: "auto" }}>{h("b", { style: { display: "block", height: 200 } })}</p>
      </div>
    );
    await ui.show(h(For, { each: order }, row));
    await ui.focus("#row1 input");
    await pressKeys("Home", "Right", "shift+Right");
    await expect.poll(() => ui.page("document.getSelection().toString()")).toBe("e");
    await ui.page(() =>
      new Promise((onscroll) => Object.assign(document.querySelector("#row4 p"), { onscroll, scrollTop: 50 })).then(
        () => {},
      ),
    );
    for (const next of [
      [2, 3, 4, 1],
      [1, 2, 3, 4],
      [4, 1, 2, 3],
    ]) {
      order.value = next;
      const state = await ui.page(() => {
        const { parentNode, selectionStart, selectionEnd } = document.activeElement;
        const ids = [...document.querySelectorAll("div")].map(({ id }) => Number(id.slice(3)));
        return [ids, parentNode.id, selectionStart, selectionEnd, document.querySelector("#row4 p").scrollTop];
      });
      expect(state).toEqual([next, "row1", 1, 2, 50]);
    }
    expect(blurs).toBe(0);
  });

  test("a selection, in text that changes and moves", async () => {
    const [order, tail] = [signal(["a", "b", "c"]), signal("1")];
    await ui.show(h(For, { each: order }, (id) => <p id={id}>{() => `chosen ${tail.value}`}</p>));
    await ui.page("getSelection().setBaseAndExtent(a.firstChild, 1, a.firstChild, 4)");
    [order.value, tail.value] = [["b", "c", "a"], "22"];
    expect(await ui.page("[String(getSelection()), getSelection().anchorNode.parentNode.id]")).toEqual(["hos", "a"]);
  });

  test("a composition, while its row moves and Node writes to its field", async () => {
    const [order, text, seen] = [signal([1, 2, 3]), signal(""), []];
    const note = ({ type }) => seen.push(type);
    const row = (id) => (
      <p>{id === 1 ? <input bind={text} onCompositionStart={note} onCompositionEnd={note} /> : id}</p>
    );
    await ui.show(h(For, { each: order }, row));
    await ui.focus("input");
    // GTK's own input method composes a character from its hexadecimal code.
    await pressKeys("a", "ctrl+shift+u", "e");
    await expect.poll(() => text.value).toBe("aue");
    [order.value, text.value] = [[2, 3, 1], `>${text.value}`];
    expect(await ui.text()).toBe("23");
    expect(seen).toEqual(["compositionstart"]);
    await pressKeys("9", "space");
    await expect.poll(async () => [text.value, await fieldValue()]).toEqual([">aé", ">aé"]);
  });
});

test("fields may have the names of a form's own members", async () => {
  const [order, submitted] = [signal(["a", "b", "c"]), []];
  const names = ["remove", "style", "before", "after", "contains", "matches", "dataset", "elements"];
  const form = (id) => (
    <form key={id} id={id} data-row={id} style={{ order: 1 }} onSubmit={({ target }) => submitted.push(target.dataset)}>
      {names.map((name) => (
        <input name={name} />
      ))}
      <button>Go</button>
    </form>
  );
  await ui.show(() => () => order.value.map(form));
  await ui.focus("#a input");
  for (const next of ["bca", "abc", "ac"]) {
    order.value = [...next];
    expect(await ui.page("[...document.forms].map(({ id }) => id).join('')")).toBe(next);
  }
  expect(await ui.page("document.forms[1].getAttribute('style')")).toBe("order: 1;");
  await pressKeys("Return");
  await expect.poll(() => submitted).toEqual([{ row: "a" }]);
});

test("a dialog's form closes it, and a textarea and a select start with their defaultValue", async () => {
  const submitted = [];
  await ui.show(
    <dialog open>
      <form method="dialog" onSubmit={({ fields }) => submitted.push(fields)}>
        <textarea name="note" defaultValue="Kept" />
        <select name="size" defaultValue="L">
          <option>S</option>
          <option>L</option>
        </select>
        <button>OK</button>
      </form>
    </dialog>,
  );
  await ui.click("button");
  await expect.poll(() => submitted).toEqual([{ note: "Kept", size: "L" }]);
  expect(await ui.get("dialog", "open")).toBe(false);
});

test("autofocus acts once, so the first frame does not take the focus back, and again as a dialog opens", async () => {
  await ui.win.reload();
  await ui.page(() => {
    const moveOn = () => {
      window.first ??= document.activeElement.id;
      document.getElementById("b")?.focus();
    };
    new MutationObserver(moveOn).observe(document.body, { childList: true });
  });
  await ui.show(
    <div>
      <dialog>
        <input />
        <input id="c" autofocus />
      </dialog>
      <input id="a" autoFocus />
      <input id="b" />
    </div>,
  );
  await ui.page("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  expect(await ui.page("[first, document.activeElement.id]")).toEqual(["a", "b"]);
  expect(await ui.page("document.querySelector('dialog').showModal(), document.activeElement.id")).toBe("c");
});
