// Run with: npx mullion dev examples/todomvc/main.tsx
import { join } from "node:path";
import { App } from "mullion";
import { mount } from "mullion/ui";
import { TodoApp } from "./components.js";
import { openTodos } from "./todos.js";

const app = new App({ id: "org.example.todomvc", name: "Todos" });
const win = app.createWindow({ width: 640, height: 680 });
const todos = openTodos(join(app.dataDir ?? ".", "todos.json"));

await mount(win, <TodoApp todos={todos} />);
await app.run();
