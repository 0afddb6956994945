import type { ScenarioText } from '../scenario/input.js';
import { hashOf, linkIn } from '../scenario/link.js';
import type { Session } from './session.js';
import { linkOf, stateAt } from './state.js';

/** Browsers refuse an address that changes many times a second. */
const WRITE_AFTER_MILLISECONDS = 300;

/** Keeps the scenario in the page's address, and follows the address when it changes. */
export function keepInAddress(session: Session, own: ScenarioText | undefined): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let { input } = session.state.value;
  session.state.subscribe((state) => {
    if (state.input === input) return;
    input = state.input;
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, '', hashOf(linkOf(state))), WRITE_AFTER_MILLISECONDS);
  });
  addEventListener('hashchange', () => {
    session.update((state) => ({
      ...stateAt(linkIn(location.hash), own, state.input.files),
      outline: state.outline,
    }));
    clearTimeout(timer);
  });
}

/** The address of the present scenario, which the browser's may lag behind. */
export function addressOf({ state }: Session): string {
  return new URL(hashOf(linkOf(state.value)), location.href).href;
}
