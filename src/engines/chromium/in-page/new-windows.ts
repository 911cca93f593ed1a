// See ../links/popups.ts.
import { FIRST_FRAME_URL } from "../channel/wire.js";
import { OPEN_PREFIX, type OpenAnswer, type OpenRequest, STARTS } from "../links/open-requests.js";

/** Sends the page, through `target`, to the URL in the form that Node has answered with. */
export type Load = (url: string, target: Window) => void;

const browserOpen = window.open.bind(window);
const Request = XMLHttpRequest;
const starts = Symbol.for(STARTS);
/** Each stops the page for a moment. The app's own limit is far lower. */
const MOST_IN_A_TASK = 20;
let openedInTask = 0;
let closed: Window | null | undefined;

/** Only the browser knows whether a sandbox forbids pop-ups. */
function mayAsk(frame: Window = window): boolean {
  return frame === top || (frame.frameElement?.hasAttribute("sandbox") === false && mayAsk(frame.parent));
}

/** Blocks the page until Node answers. */
function ask(asked: Omit<OpenRequest, "ownName" | "screen">): OpenAnswer | undefined {
  if (!mayAsk()) return undefined;
  try {
    const request = new Request();
    const size = { width: screen.availWidth, height: screen.availHeight };
    // As a text it would be taken for one of the app's schemes.
    request.open("POST", { toString: () => FIRST_FRAME_URL } as string, false);
    request.send(OPEN_PREFIX + JSON.stringify({ ...asked, ownName: window.name, screen: size } satisfies OpenRequest));
    return JSON.parse(request.responseText);
  } catch {
    // The page forbids synchronous requests, or is leaving.
    return undefined;
  }
}

function holdsFrame(parent: Window, name: string): boolean {
  const children = Array.from({ length: parent.length }, (_, index) => parent[index] as Window);
  try {
    if (children.includes(Reflect.get(parent, name))) return true;
  } catch {
    // It is of another origin, and has no frame of that name.
  }
  return children.some((child) => holdsFrame(child, name));
}

export const isThisWindow = (name: string): boolean =>
  /^(_self|_parent|_top|)$/i.test(name) || name === window.name || holdsFrame(top as Window, name);

/** A frame that has been removed is a window that reads `closed`. */
function closedWindow(): Window | null {
  if (closed) return closed;
  const frame = document.documentElement?.appendChild(document.createElement("iframe"));
  closed = frame?.contentWindow ?? null;
  frame?.remove();
  return closed;
}

/** At once, or for a new pop-up when Node has set it up. */
function whenStarted(handle: Window, act: () => void): void {
  let waiting: (() => boolean)[] | undefined;
  try {
    waiting = Reflect.get(handle, starts);
  } catch {
    // It shows another origin by now.
  }
  if (!waiting) return void act();
  waiting.push(() => {
    if (document.defaultView) act();
    return document.defaultView !== null;
  });
}

const SEVERS = /(^|[\s,])no(opener|referrer)(?!\s*=\s*(0|no|false))/gi;

/** `submit` is for a form with a body. */
export function openWindow(url: string, target: string, features: string, submit?: Load): Window | null {
  if (openedInTask++ === 0) {
    setTimeout(() => {
      openedInTask = 0;
    });
  }
  if (openedInTask > MOST_IN_A_TASK) return null;
  const name = /^_blank$/i.test(target) ? "" : target;
  const isSevered = features.search(SEVERS) >= 0;
  const isTied = !isSevered || submit !== undefined || url.startsWith("blob:");
  const answer = ask({ url, name: isSevered ? "" : name, features, isTied });
  if (!answer && !submit) return browserOpen(url, target, `${features},popup`);
  if (answer?.window === "none") return isSevered ? null : closedWindow();
  const handle = browserOpen("", name, `${features.replace(SEVERS, "")},popup`);
  if (!handle) return null;
  if (answer?.window !== "named") Reflect.defineProperty(handle, starts, { value: [], configurable: true });
  const destination = url.startsWith("javascript:") ? url : (answer?.url ?? url);
  const load: Load =
    submit ??
    (() => (answer?.window === "named" ? browserOpen(destination, name) : handle.location.replace(destination)));
  if (!/^(about:blank|)$/.test(url)) {
    whenStarted(handle, () => {
      load(destination, handle);
      if (isSevered) handle.opener = null;
    });
  }
  return isSevered ? null : handle;
}

export const openInThisWindow = browserOpen;
