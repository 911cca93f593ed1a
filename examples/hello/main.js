import { userInfo } from "node:os";
import { App } from "mullion";

const app = new App({ name: "Hello" });
app.bind("greet", (greeting) => `${greeting}, ${userInfo().username}!`);
app.createWindow({
  width: 420,
  height: 200,
  html: `<body style="font-family: system-ui; text-align: center">
    <h1></h1>
    <button onclick="mullion.window.close()">Goodbye</button>
    <script type="module">
      document.querySelector("h1").textContent = await mullion.api.greet("Hello");
    </script>`,
});
await app.run();
