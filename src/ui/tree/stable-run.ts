/** The indexes of a longest increasing subsequence of the positions that are not -1: the nodes that need not move. */
export function stableRun(positions: readonly number[]): Set<number> {
  // ends[n] is the index of the lowest position that ends a run of n + 1.
  const ends: number[] = [];
  const previous = new Int32Array(positions.length);
  positions.forEach((position, index) => {
    if (position < 0) return;
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((positions[ends[middle] as number] as number) < position) low = middle + 1;
      else high = middle;
    }
    previous[index] = ends[low - 1] ?? -1;
    ends[low] = index;
  });
  const run = new Set<number>();
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index] as number) run.add(index);
  return run;
}
