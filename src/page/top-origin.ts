/** Whether this is the top document, or a frame of its origin. No script can change what it reads. */
export function sharesTopOrigin(): boolean {
  try {
    return top?.location.href !== undefined;
  } catch {
    return false;
  }
}
