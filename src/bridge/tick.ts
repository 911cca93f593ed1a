const due = new Set<() => void>();

/** Sends what is waiting for the end of the tick. */
export function endTick(): void {
  for (const flush of due) {
    due.delete(flush);
    flush();
  }
}

/** Runs `flush` after this tick's microtasks, so that the replies of async functions share a frame. */
export function atEndOfTick(flush: () => void): void {
  if (due.size === 0) void Promise.resolve().then(() => process.nextTick(endTick));
  due.add(flush);
}
