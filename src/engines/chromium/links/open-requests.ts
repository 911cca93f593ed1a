// What a page and Node tell each other of a new window, for both ends.

/** Begins the body of a request for `FIRST_FRAME_URL`, the one URL that any page may ask, and is followed by JSON. */
export const OPEN_PREFIX = "open ";

/** The key of a symbol: a new pop-up's property with what its opener will do once Node has set it up. */
export const STARTS = "mullion.starts";

export interface OpenRequest {
  url: string;
  name: string;
  features: string;
  /** As in `Popup`. */
  isTied: boolean;
  /** The asking window's name, by which its pop-ups may come to it. */
  ownName: string;
  screen: { width: number; height: number };
}

export interface OpenAnswer {
  /** With `named`, a window of that name exists. */
  window: "new" | "named" | "none";
  /** In the form that the browser can load. */
  url: string;
}
