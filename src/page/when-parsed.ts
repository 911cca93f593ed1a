/**
 * Returns a function that runs its task once the document is parsed and its scripts have run, and at once from
 * then on. Tasks keep their order.
 */
export function afterParsing(): (task: () => void) => void {
  let waiting: (() => void)[] | undefined = document.readyState === "complete" ? undefined : [];
  const release = (): void => {
    const tasks = waiting ?? [];
    waiting = undefined;
    for (const task of tasks) task();
  };
  // On the window, this hears the event after the page's own listeners on the document.
  addEventListener("DOMContentLoaded", release);
  // A load that is stopped never gets that far.
  document.addEventListener("readystatechange", () => document.readyState === "complete" && release());
  return (task) => (waiting ? void waiting.push(task) : task());
}
