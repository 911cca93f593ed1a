// See ../unloader.ts.
import { listen, onNavigate } from "./listening.js";

/** What the top document says of a `beforeunload` to which it has objected in the page's stead. */
export type Held = "objects" | "agrees";
/** And of one to which it may not, for want of the user's activation. */
export type Unheld = "unheld";

export interface Leaving {
  expectNavigation(isExpected: boolean): void;
  /** Returns whether a handler objects. */
  runBeforeUnload(skipsTop: boolean): boolean;
  dispatch(type: "visibilitychange" | "pagehide" | "unload"): void;
  silence(): void;
}

/** How long after Node's word the browser may take to begin that navigation. */
const EXPECT_MS = 1000;

function pageObjects(): boolean {
  const event = document.createEvent("BeforeUnloadEvent");
  event.initEvent("beforeunload", false, true);
  return !dispatchEvent(event) || event.returnValue !== "";
}

export default function guardUnload(tell: (held: Held | Unheld) => void): Leaving {
  let navigatesUntil = 0;
  let isPageNavigating = false;
  let isSilent = false;
  const dispatched = new Set<string>();
  let isReplaced = false;
  for (const type of ["beforeunload", "visibilitychange", "pagehide", "unload"]) {
    listen(type as "unload", (event) => {
      if (!isSilent || !event.isTrusted) return;
      // A navigation that could not be stopped may come before Node's events. The page then needs the real ones.
      isReplaced ||= type === "pagehide";
      if (!isReplaced || dispatched.has(type)) event.stopImmediatePropagation();
    });
  }

  if (window === top) {
    onNavigate((event) => {
      if (isSilent && !event.destination.sameDocument) event.preventDefault();
      isPageNavigating = true;
      setTimeout(() => {
        isPageNavigating = false;
      });
    });
    listen("beforeunload", (event) => {
      if (!event.isTrusted) return;
      const isNavigation = isPageNavigating || performance.now() < navigatesUntil;
      isPageNavigating = false;
      navigatesUntil = 0;
      if (isNavigation) return;
      if (!navigator.userActivation.hasBeenActive) return tell("unheld");
      event.stopImmediatePropagation();
      tell(pageObjects() ? "objects" : "agrees");
      event.preventDefault();
    });
  }

  return {
    expectNavigation(isExpected) {
      navigatesUntil = isExpected ? performance.now() + EXPECT_MS : 0;
    },
    runBeforeUnload: (skipsTop) => !(skipsTop && window === top) && pageObjects(),
    dispatch(type) {
      dispatched.add(type);
      if (type === "visibilitychange") document.dispatchEvent(new Event(type, { bubbles: true }));
      else dispatchEvent(type === "pagehide" ? new PageTransitionEvent(type) : new Event(type));
    },
    silence() {
      isSilent = true;
    },
  };
}
