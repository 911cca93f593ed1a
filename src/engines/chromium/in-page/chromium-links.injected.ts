// Stops a navigation before it disturbs the page, or makes the browser offer another program. See ../links/guard.ts.
import { schemeBehind } from "../../../protocol/http-urls.js";
import { isForOtherProgram, isWebUrl, parseUrl } from "../../../protocol/urls.js";
import { afterPage } from "./after-page.js";
import { linkOf, listen, onNavigate } from "./listening.js";

export interface StoppedLink {
  url: string;
  isTop: boolean;
  isLink: boolean;
  replaces: boolean;
}

export default function stopLinks(tell: (text: string) => void): { go(url: string, replaces: boolean): void } {
  const isTop = window === top;
  let isResuming = false;
  function stop(event: Event, link: Omit<StoppedLink, "isTop">): void {
    event.preventDefault();
    tell(JSON.stringify({ ...link, isTop } satisfies StoppedLink));
  }

  onNavigate((event) => {
    const { destination, navigationType, formData, downloadRequest, sourceElement } = event;
    if (isResuming || event.defaultPrevented || !/push|replace/.test(navigationType)) return;
    const url = new URL(destination.url);
    const leavesApp = isTop && schemeBehind(new URL(location.href)) && isWebUrl(url) && !schemeBehind(url);
    if (!isForOtherProgram(url) && !(leavesApp && !formData && downloadRequest === null)) return;
    stop(event, { url: url.href, isLink: Boolean(sourceElement), replaces: navigationType === "replace" });
  });

  // A blank or sandboxed document has no `navigate` event, nor has a link into another frame.
  listen("click", (event) => {
    const link = linkOf(event);
    const url = link && parseUrl(link.getAttribute("href") ?? "", document.baseURI);
    if (!url || !isForOtherProgram(url) || /^\w[\w+.-]*:\/\/localhost\b/.test(url.href)) return;
    afterPage(event, () => event.defaultPrevented || stop(event, { url: url.href, isLink: true, replaces: false }));
  });

  return {
    go(url, replaces) {
      isResuming = true;
      location[replaces ? "replace" : "assign"](url);
      isResuming = false;
    },
  };
}
