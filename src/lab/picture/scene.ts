import type { Frame, Outages, PoolFrame, Selection } from '../live/frame.js';
import type { Outline } from '../scenario/outline.js';
import type { Fades } from './fades.js';
import type { Layout } from './layout.js';
import type { Pen } from './pen.js';

/** All that goes into one picture. */
export interface Scene {
  pen: Pen;
  fades: Fades;
  outline: Outline;
  layout: Layout;
  frame: Frame;
  selection: Selection;
  colourOf(job: number): string;
  /** Low for every job but the one that is followed. */
  opacityOf(job: number): number;
}

/** "9", or "4–9" where coordinators disagree. */
export function beliefOf({ believed }: PoolFrame): string | undefined {
  return believed ? [...new Set(believed)].join('–') : undefined;
}

/** "paused", "cut off", both or nothing. */
export function outagesInWords({ pausedUntil, cutUntil }: Outages): string {
  return [pausedUntil === undefined ? [] : 'paused', cutUntil === undefined ? [] : 'cut off']
    .flat()
    .join(', ');
}

/** The one coordinator that places jobs in a pool. Undefined where several share it. */
export function coordinatorOf(pool: number, { scenario }: Outline, { pools }: Frame): number | undefined {
  const { structure, coordinators } = scenario.coordination;
  return structure === 'shared' && coordinators > 1
    ? undefined
    : Math.floor((pool * coordinators) / pools.length);
}
