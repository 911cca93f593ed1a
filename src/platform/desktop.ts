export { openWithDefaultProgram } from "./linux/opener.js";
