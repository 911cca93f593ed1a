import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { batch, computed, effect, type Signal, signal } from "mullion/ui";

export interface Todo {
  title: Signal<string>;
  done: Signal<boolean>;
}

export type Todos = ReturnType<typeof openTodos>;

const createTodo = (title: string, done = false): Todo => ({ title: signal(title), done: signal(done) });

/** The list, which is saved to `file` whenever it changes. */
export function openTodos(file: string) {
  const saved: { title: string; done: boolean }[] = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : [];
  const all = signal(saved.map(({ title, done }) => createTodo(title, done)));
  const active = computed(() => all.value.filter((todo) => !todo.done.value));
  const completed = computed(() => all.value.filter((todo) => todo.done.value));

  // A signal turns into its value in JSON, so the effect follows every title and box.
  effect(() => {
    writeFileSync(`${file}.new`, JSON.stringify(all.value));
    renameSync(`${file}.new`, file);
  });

  return {
    all,
    active,
    completed,
    add(title: string) {
      all.value = [...all.value, createTodo(title)];
    },
    remove(todo: Todo) {
      all.value = all.value.filter((other) => other !== todo);
    },
    markAll(done: boolean) {
      batch(() => {
        for (const todo of all.value) todo.done.value = done;
      });
    },
    clearCompleted() {
      all.value = active.value;
    },
  };
}
