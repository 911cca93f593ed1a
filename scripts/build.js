import { setUp } from "./lib/setup.js";

await setUp();
