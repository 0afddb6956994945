import { useLayoutEffect, useState } from 'preact/hooks';
import type { View } from '../picture/painter.js';
import type { Player } from '../session/player.js';
import type { Session } from '../session/session.js';
import type { LabState } from '../session/state.js';
import type { Store } from '../session/store.js';

/** What most parts of the page are given. */
export interface LabProps {
  session: Session;
  state: LabState;
}

/** Text that changed with every frame could not be read. */
const TEXT_MILLISECONDS = 150;

export function useStore<Value>(store: Store<Value>): Value {
  const [value, setValue] = useState(store.value);
  useLayoutEffect(() => store.subscribe(setValue), [store]);
  return value;
}

/** The player's view: at once when the user changes it, and a few times a second while it plays. */
export function useView({ view }: Player): View | undefined {
  const [value, setValue] = useState(view.value);
  useLayoutEffect(() => {
    let [shown, shownAt] = [view.value, 0];
    return view.subscribe((next) => {
      const isPlayingOn =
        shown?.isPlaying &&
        next?.isPlaying &&
        next.selection === shown.selection &&
        next.outline === shown.outline;
      if (isPlayingOn && performance.now() - shownAt < TEXT_MILLISECONDS) return;
      [shown, shownAt] = [next, performance.now()];
      setValue(next);
    });
  }, [view]);
  return value;
}
