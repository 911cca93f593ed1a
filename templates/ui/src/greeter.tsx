import { type SubmitEventData, signal } from "mullion/ui";

/** Runs in Node, so it can use Node's modules directly. */
export function Greeter() {
  const greeting = signal("");
  const greet = ({ fields }: SubmitEventData) => {
    greeting.value = `Hello, ${fields.name || "stranger"}, from Node ${process.versions.node}!`;
  };

  return (
    <main>
      <h1>Mullion UI</h1>
      <p>
        Edit <code>src/greeter.tsx</code>, and save.
      </p>
      <form onSubmit={greet}>
        <input name="name" aria-label="Your name" placeholder="Your name" />
        <button type="submit">Greet</button>
      </form>
      <output>{greeting}</output>
    </main>
  );
}
