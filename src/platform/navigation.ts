import { commands, type Id } from "./addon.js";

/** Something that a page, or any frame in it, wants to load. */
export interface Destination {
  url: string;
  /** `history` is back, forward and reload. */
  cause: "link" | "form" | "history" | "other";
  /** The server has redirected the top frame's load. */
  redirectsTop: boolean;
  byUser: boolean;
}

/** With `subframes-only`, a load of the top frame ends before its request, in `navigationStopped`. */
export type NavigationAnswer = "allow" | "refuse" | "subframes-only";

export interface NavigationCommands {
  navigationDecide(window: Id, decision: number, answer: NavigationAnswer): void;
  /** Has the page try a stopped navigation again. */
  navigationResume(window: Id, url: string): void;
  /** How many keys and buttons the user has pressed in the app's pages. */
  navigationInputCount(): number;
}

export interface NavigationEvents {
  navigationRequested: [decision: number, destination: Destination];
  navigationStopped: string;
  /** From the `intentScript`: the URL of a link or form that the top document is about to follow, or "" for none. */
  navigationIntended: string;
  /** The page gets no window, whatever becomes of this. */
  windowRequested: Destination;
}

export const navigations = commands<NavigationCommands>();
