import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** If a control within an element vanishes while it has the focus, the focus goes to `heir` and not to the page's top. */
export function useKeptFocus(element: RefObject<HTMLElement | null>, heir: () => HTMLElement | null): void {
  const hadFocus = element.current?.contains(document.activeElement);
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) heir()?.focus({ preventScroll: true });
  });
}
