/**
 * Keeps the work in the browser's history. The address holds the scenario, but browsers refuse an address that changes
 * many times a second, so it may lag behind the typing. Each entry of the history therefore has a draft in the tab's
 * storage, which never lags. Dropped files are too large for that, and are kept with their entries in memory.
 */
import type { Contents, Files, LabInput, ScenarioText } from '../scenario/input.js';
import { hashOf, linkIn } from '../scenario/link.js';
import type { Session } from './session.js';
import { type LabState, linkOf, stateAt, withEntry } from './state.js';

const MILLISECONDS_BETWEEN_WRITES = 400;
/** Under this, the tab's storage has the key of the draft that was last in use. */
const LATEST = 'numapool-lab-latest';

interface StoredInput extends ScenarioText {
  /** The names of its dropped files. The page's own file of such a name must not pass for one of them. */
  dropped: string[];
}

interface Draft {
  step?: number;
  input: StoredInput;
  yours?: StoredInput;
  pinned?: { input: StoredInput; isOfTour?: boolean };
}

type Entry = Pick<LabState, 'step' | 'input' | 'yours' | 'pinned'>;

const hashIn = (state: LabState): string => hashOf(linkOf(state));

/** Names the present entry of the history. It is kept here, because the browser may forget the entry's state. */
let draftKey = '';

/** Takes the name of the entry that the browser has just come to, and names a new one. */
function enterEntry(): void {
  if (!history.state) history.replaceState(`numapool-lab-${Math.random()}`, '');
  draftKey = history.state;
}

/** Where storage is forbidden or full, the address alone must do. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

function saveDraft({ step, input, yours, pinned }: Entry, ownFiles: Files): void {
  const stored = ({ file, text, files }: LabInput): StoredInput => ({
    file,
    text,
    dropped: [...files.keys()].filter((name) => files.get(name) !== ownFiles.get(name)),
  });
  const draft: Draft = {
    step,
    input: stored(input),
    yours: yours && yours !== input ? stored(yours) : undefined,
    pinned: pinned && { input: stored(pinned.input), isOfTour: pinned.isOfTour },
  };
  withStorage((storage) => {
    storage.setItem(LATEST, draftKey);
    // If the new draft does not fit, the old one must not pass for it.
    storage.removeItem(draftKey);
    storage.setItem(draftKey, JSON.stringify(draft));
  });
}

function readDraft(ownFiles: Files): Entry | undefined {
  const draft = withStorage((storage): Draft | null => JSON.parse(storage.getItem(draftKey) ?? 'null'));
  if (!draft) return undefined;
  const inputOf = ({ dropped, ...scenario }: StoredInput): LabInput => ({
    ...scenario,
    files: new Map([...ownFiles].filter(([name]) => !dropped.includes(name))),
  });
  const { step, yours, pinned } = draft;
  const input = inputOf(draft.input);
  return {
    step,
    input,
    yours: step === undefined ? input : yours && inputOf(yours),
    pinned: pinned && { ...pinned, input: inputOf(pinned.input) },
  };
}

function writeAddress(state: LabState): void {
  history.replaceState(draftKey, '', hashIn(state));
}

/** The state at the present entry of the history. An address that had lagged behind what is known of it catches up. */
function arriveAt(known: Entry | undefined, { own, files }: Contents): LabState {
  withStorage((storage) => storage.setItem(LATEST, draftKey));
  const linked = stateAt(linkIn(location.hash), own, files);
  const state = { ...linked, ...known };
  if (hashIn(state) !== hashIn(linked)) writeAddress(state);
  return state;
}

/** What the page opens on. */
export function firstState(contents: Contents): LabState {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  // Chromium forgets an entry's state if the address is written just as a reload begins.
  if (!history.state && load?.type === 'reload')
    withStorage((storage) => history.replaceState(storage.getItem(LATEST), ''));
  enterEntry();
  return arriveAt(readDraft(contents.files), contents);
}

/** A link has only text. One to the user's own scenario, or to the page's, is given the files that go with that. */
function followLink({ input, yours }: LabState, { own, files }: Contents): LabState {
  const { step, text } = linkIn(location.hash);
  if (step === undefined && yours && text === yours.text) return arriveAt({ input: yours }, { own, files });
  const isOwn = step === undefined && text === undefined;
  return arriveAt(undefined, { own, files: isOwn ? new Map([...input.files, ...files]) : input.files });
}

/** Writes each change to the present entry of the history, and follows the browser to another. */
export function keepInAddress(session: Session, contents: Contents): void {
  const entries = new Map<string, Entry>();
  let last = session.state.value;
  let [isBehind, isWaiting] = [false, false];
  function catchUp(): void {
    isWaiting = isBehind;
    if (!isBehind) return;
    isBehind = false;
    setTimeout(catchUp, MILLISECONDS_BETWEEN_WRITES);
    writeAddress(session.state.value);
  }
  function remember({ step, input, pinned }: LabState): void {
    entries.set(draftKey, { step, input, pinned });
  }
  remember(last);
  session.state.subscribe((state) => {
    const { input, pinned } = last;
    last = state;
    remember(state);
    if (state.input !== input || state.pinned?.input !== pinned?.input) saveDraft(state, contents.files);
    if (state.input === input) return;
    isBehind = true;
    if (!isWaiting) catchUp();
  });
  // Unlike hashchange, this comes before a timer can write the old scenario to the new entry.
  addEventListener('popstate', () => {
    enterEntry();
    const known = entries.get(draftKey) ?? readDraft(contents.files);
    const entry = known ? arriveAt(known, contents) : followLink(last, contents);
    // The input is always a new one, so that its results are run again.
    const state = withEntry(last, { ...entry, input: { ...entry.input } }, !known);
    [last, isBehind] = [state, false];
    saveDraft(state, contents.files);
    session.update(() => state);
  });
}

/** Leaves the present scenario for the browser's Back button, before another replaces it. */
export function addToHistory(session: Session): void {
  writeAddress(session.state.value);
  history.pushState(null, '');
  enterEntry();
}

/** The address of the present scenario, which the browser's may lag behind. */
export function addressOf(session: Session): string {
  return new URL(hashIn(session.state.value), location.href).href;
}
