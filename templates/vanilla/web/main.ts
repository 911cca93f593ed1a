import { greet } from "./generated/greeter.js";

const form = document.querySelector("form") as HTMLFormElement;
const input = document.querySelector("input") as HTMLInputElement;
const output = document.querySelector("output") as HTMLOutputElement;

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { text, at } = await greet(input.value);
  output.textContent = `${text} It is ${at.toLocaleTimeString()}.`;
});
