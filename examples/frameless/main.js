// A window without a frame: the page draws the title bar, and CSS says what drags it.
import { App, currentCall } from "mullion";

const app = new App({ id: "org.example.focus-timer", name: "Focus timer", assets: new URL("web", import.meta.url) });

app.bind("pin", (onTop) => currentCall().window.setAlwaysOnTop(onTop));

app.createWindow({
  frameless: true,
  backgroundColor: "#181a24",
  width: 380,
  height: 320,
  minWidth: 300,
  minHeight: 260,
  rememberAs: "timer",
});
await app.run();
