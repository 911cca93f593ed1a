// Run with: npx mullion dev examples/system-monitor/main.tsx
import { App } from "mullion";
import { mount } from "mullion/ui";
import { Monitor } from "./components.js";

const app = new App({ id: "org.example.monitor", name: "System monitor" });
await mount(app.createWindow({ width: 880, height: 720 }), <Monitor interval={1000} />);
await app.run();
