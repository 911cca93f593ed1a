import { expect } from "vitest";

/** What the window's page gets from `fetch`. */
export function fetchIn(win, url, init = {}) {
  return win.evaluate(
    async (url, init) => {
      const response = await fetch(url, init);
      const { status, statusText, redirected, headers } = response;
      const text = await response.text();
      return { status, statusText, redirected, url: response.url, headers: Object.fromEntries(headers), text };
    },
    url,
    init,
  );
}

/** An expectation of a function's value in the page, which is retried across navigations. */
export const pageEventually = (win, code) => expect.poll(() => win.evaluate(code));

export const htmlResponse = (html) => new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } });
