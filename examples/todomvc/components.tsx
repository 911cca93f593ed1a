import { type ComponentContext, For, Head, type ReadonlySignal, Router, Show, signal } from "mullion/ui";
import { styles } from "./styles.js";
import type { Todo, Todos } from "./todos.js";

// Guards run in the page, so no other key is sent to Node.
const ENTER = { guards: [{ key: "Enter" }] };
const ENTER_OR_ESCAPE = { guards: [{ key: "Enter" }, { key: "Escape" }] };

function NewTodo({ onAdd }: { onAdd: (title: string) => void }) {
  const draft = signal("");
  function add() {
    if (draft.value.trim()) onAdd(draft.value.trim());
    draft.value = "";
  }
  return (
    <input class="new-todo" placeholder="What needs to be done?" autofocus bind={draft} onKeyDown={[add, ENTER]} />
  );
}

function Item({ todo, onRemove }: { todo: Todo; onRemove: () => void }) {
  const editing = signal(false);
  const draft = signal("");
  function edit() {
    draft.value = todo.title.value;
    editing.value = true;
  }
  function finish(keep: boolean) {
    editing.value = false;
    if (!keep) return;
    if (draft.value.trim()) todo.title.value = draft.value.trim();
    else onRemove();
  }

  const view = (
    <>
      <input class="toggle" type="checkbox" aria-label="Done" bind={todo.done} />
      <button type="button" class="title" title="Double-click to edit" onDblClick={edit} onKeyDown={[edit, ENTER]}>
        {todo.title}
      </button>
      <button type="button" class="destroy" aria-label="Delete" onClick={onRemove}>
        ×
      </button>
    </>
  );
  return (
    <li class={{ completed: todo.done }}>
      <Show when={editing} fallback={view}>
        <input
          class="edit"
          autofocus
          bind={draft}
          onBlur={() => finish(true)}
          onKeyDown={[({ key }) => finish(key === "Enter"), ENTER_OR_ESCAPE]}
        />
      </Show>
    </li>
  );
}

function Filter({ path, label }: { path: string; label: string }, { route }: ComponentContext) {
  return (
    <a href={`#${path}`} class={{ selected: () => route.value.path === path }}>
      {label}
    </a>
  );
}

export function TodoApp({ todos }: { todos: Todos }) {
  const left = () => todos.active.value.length;
  const list = (items: ReadonlySignal<Todo[]>) => (
    <ul class="todo-list">
      <For each={items} fallback={<li class="empty">Nothing here</li>}>
        {(todo) => <Item todo={todo} onRemove={() => todos.remove(todo)} />}
      </For>
    </ul>
  );

  return (
    <main>
      <Head>
        <title>{() => (left() > 0 ? `Todos (${left()})` : "Todos")}</title>
        <style>{styles}</style>
      </Head>
      <h1>todos</h1>
      <section>
        <header>
          <input
            class="toggle toggle-all"
            type="checkbox"
            aria-label="Mark all as done"
            disabled={() => todos.all.value.length === 0}
            checked={() => todos.all.value.length > 0 && left() === 0}
            onChange={({ checked }) => todos.markAll(checked)}
          />
          <NewTodo onAdd={todos.add} />
        </header>
        <Show when={() => todos.all.value.length > 0}>
          <Router
            routes={{
              "/": () => list(todos.all),
              "/active": () => list(todos.active),
              "/completed": () => list(todos.completed),
            }}
          />
          <footer>
            <span class="todo-count">
              {left} {() => (left() === 1 ? "item" : "items")} left
            </span>
            <nav>
              <Filter path="/" label="All" />
              <Filter path="/active" label="Active" />
              <Filter path="/completed" label="Completed" />
            </nav>
            <Show when={() => todos.completed.value.length > 0}>
              <button type="button" class="clear-completed" onClick={todos.clearCompleted}>
                Clear completed
              </button>
            </Show>
          </footer>
        </Show>
      </section>
      <p>Double-click a todo to edit it</p>
    </main>
  );
}
