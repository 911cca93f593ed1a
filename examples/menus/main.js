import { App, Menu } from "mullion";

const app = new App({ name: "Menus" });
const say = (text) => app.state.set("demo", "last", text);
const report = ({ item, params }) => say(`${item.label.replace("&", "")}${params.data && ` on ${params.data}`}`);

// These items are shared: the bar and the context menu always show the same state.
const style = new Menu([
  {
    label: "&Bold",
    accelerator: "CmdOrCtrl+B",
    checked: false,
    onClick: ({ item }) => app.state.set("demo", "bold", item.checked),
  },
  { type: "separator" },
  ...["Left", "Center", "Right"].map((label, index) => ({
    type: "radio",
    label: `&${label}`,
    checked: index === 0,
    onClick: () => app.state.set("demo", "align", label),
  })),
]);
app.setMenu(
  new Menu([
    { role: "fileMenu" },
    { role: "editMenu" },
    { label: "&Style", submenu: style },
    { role: "viewMenu" },
    { role: "helpMenu" },
  ]),
);

const page = new Menu([{ role: "copy" }, { type: "separator" }]).append(style);

const fruit = new Menu([
  { id: "eat", onClick: report },
  { label: "&Peel", onClick: report },
]);
fruit.onBeforeShow(({ data }) => {
  fruit.item("eat").label = data === "lemon" ? "Too sour to eat" : "&Eat";
  fruit.item("eat").enabled = data !== "lemon";
});
app.contextMenus.set("fruit", fruit);

const window = app.createWindow({
  width: 520,
  height: 280,
  contextMenu: page,
  html: `<style>
      body { margin: 24px; font: 14px/1.6 system-ui, sans-serif }
      .fruit { --custom-contextmenu: fruit; display: inline-block; padding: 8px 16px; border-radius: 20px }
    </style>
    <p id="text">Right-click this text, or use the Style menu.</p>
    <p>
      <span class="fruit" style="--custom-contextmenu-data: apple; background: #cfe8b5">Apple</span>
      <span class="fruit" style="--custom-contextmenu-data: lemon; background: #f8ec9c">Lemon</span>
      have a menu of their own.
    <p><button onclick="mullion.api.pickSize()">Open a pop-up</button>
    <p>Last choice: <output id="last">none</output>
    <script>
      mullion.state.subscribe("demo", ({ key, value }) => {
        if (key === "last") last.value = value;
        if (key === "bold") text.style.fontWeight = value ? "bold" : "";
        if (key === "align") text.style.textAlign = value;
      });
    </script>`,
});

app.bind("pickSize", async () => {
  const chosen = await new Menu([{ label: "Small" }, { label: "Large" }]).popup(window);
  say(chosen?.label ?? "dismissed");
});
await app.run();
