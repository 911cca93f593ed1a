const watchers = new Set<() => void>();
let scheduled = false;

/** Calls `refresh` after each tick in which any menu changed, until the returned function is called. */
export function watchMenus(refresh: () => void): () => void {
  watchers.add(refresh);
  return () => watchers.delete(refresh);
}

/** Items can be shared by many menus, so every place that shows one looks again, and skips what is unchanged. */
export function menusChanged(): void {
  if (scheduled || watchers.size === 0) return;
  scheduled = true;
  queueMicrotask(() => {
    scheduled = false;
    for (const refresh of watchers) refresh();
  });
}
