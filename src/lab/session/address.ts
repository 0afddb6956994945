/**
 * Keeps the scenario in the page's address. Browsers refuse an address that changes many times a second, so it may
 * lag behind the typing. Each entry of the history therefore has a draft in the tab's storage, which never lags.
 */
import type { ScenarioText } from '../scenario/input.js';
import { hashOf, type Link, linkIn } from '../scenario/link.js';
import type { Session } from './session.js';
import { linkOf, stateAt } from './state.js';

const MILLISECONDS_BETWEEN_WRITES = 400;
/** Under this, the tab's storage has the key of the draft that was last in use. */
const LATEST = 'numapool-lab-latest';

const hashIn = ({ state }: Session): string => hashOf(linkOf(state.value));

/** Names the present entry of the history. */
function draftKey(): string {
  if (!history.state) history.replaceState(`numapool-lab-${Math.random()}`, '');
  return history.state;
}

/** Where storage is forbidden or full, the address alone must do. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

function saveDraft(hash: string): void {
  withStorage((storage) => {
    storage.setItem(LATEST, draftKey());
    // If the new draft does not fit, the old one must not pass for it.
    storage.removeItem(draftKey());
    storage.setItem(draftKey(), hash);
  });
}

function writeAddress(hash: string): void {
  history.replaceState(draftKey(), '', hash);
}

/** What the present entry of the history holds. An address that had lagged behind its draft catches up. */
function restoreLink(): Link {
  const draft = withStorage((storage) => storage.getItem(draftKey()));
  withStorage((storage) => storage.setItem(LATEST, draftKey()));
  if (draft && draft !== location.hash) writeAddress(draft);
  return linkIn(draft ?? location.hash);
}

/** What the page opens on. */
export function firstLink(): Link {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  // Chromium forgets an entry's state if the address is written just as a reload begins.
  if (!history.state && load?.type === 'reload')
    withStorage((storage) => history.replaceState(storage.getItem(LATEST), ''));
  return restoreLink();
}

/** Writes each change to the present entry of the history, and follows the browser to another. */
export function keepInAddress(session: Session, own: ScenarioText | undefined): void {
  let { input } = session.state.value;
  let [isBehind, isWaiting] = [false, false];
  function catchUp(): void {
    isWaiting = isBehind;
    if (!isBehind) return;
    isBehind = false;
    setTimeout(catchUp, MILLISECONDS_BETWEEN_WRITES);
    writeAddress(hashIn(session));
  }
  session.state.subscribe((state) => {
    if (state.input === input) return;
    input = state.input;
    saveDraft(hashIn(session));
    isBehind = true;
    if (!isWaiting) catchUp();
  });
  // Unlike hashchange, this comes before a timer can write the old scenario to the new entry.
  addEventListener('popstate', () => {
    const restored = stateAt(restoreLink(), own, input.files);
    [input, isBehind] = [restored.input, false];
    session.update(({ outline }) => ({ ...restored, outline }));
  });
}

/** Leaves the present scenario for the browser's Back button, before another replaces it. */
export function addToHistory(session: Session): void {
  writeAddress(hashIn(session));
  history.pushState(null, '');
}

/** The address of the present scenario, which the browser's may lag behind. */
export function addressOf(session: Session): string {
  return new URL(hashIn(session), location.href).href;
}
