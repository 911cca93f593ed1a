/** Like `addEventListener` on the window, in the capture phase, but it outlasts `document.open()`. */
export function listen<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => unknown,
): void {
  const add = (): void => addEventListener(type, listener, true);
  new MutationObserver(add).observe(document, { childList: true });
  add();
}

/** The link that a click follows. */
export const linkOf = (event: Event): Element | undefined =>
  event.composedPath().find((node): node is Element => node instanceof Element && node.matches("a[href], area[href]"));

interface NavigateEvent extends Event {
  destination: { url: string; sameDocument: boolean };
  navigationType: string;
  formData: FormData | null;
  downloadRequest: string | null;
  sourceElement?: Element | null;
}

export function onNavigate(listener: (event: NavigateEvent) => void): void {
  const navigation: EventTarget | undefined = Reflect.get(window, "navigation");
  navigation?.addEventListener("navigate", listener as EventListener);
}
