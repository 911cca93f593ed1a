/** The system's strings end at a NUL, which would cut the rest off unseen. */
export const systemText = (text: string): string => text.replaceAll("\0", "\uFFFD");
