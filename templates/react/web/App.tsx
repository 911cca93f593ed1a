import { useState } from "react";
import { type Greeting, greet } from "./generated/greeter.js";

export function App() {
  const [name, setName] = useState("");
  const [greeting, setGreeting] = useState<Greeting>();

  return (
    <main>
      <h1>Mullion and React</h1>
      <p>
        Edit <code>src/api.ts</code> or <code>web/App.tsx</code>, and save.
      </p>
      <form
        onSubmit={async (event) => {
          event.preventDefault();
          setGreeting(await greet(name));
        }}
      >
        <input
          aria-label="Your name"
          placeholder="Your name"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <button type="submit">Greet</button>
      </form>
      <output>{greeting && `${greeting.text} It is ${greeting.at.toLocaleTimeString()}.`}</output>
    </main>
  );
}
