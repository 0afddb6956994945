/** The overheads decide which layout wins and are seldom known, so the answer is worked out over a range of them. */
import { usesDistances } from '../../core/model/overheads.js';
import { isResolved } from '../../core/scenario/ignored-keys.js';
import type { Plan } from '../../core/scenario/plan.js';
import { overheadsSchema } from '../../core/schema/overheads.js';
import { buildMachine } from '../../core/topology/build-machine.js';
import type { Settings } from './layouts.js';
import { isWritten, type Problem } from './problem.js';
import type { OverheadFacts } from './types.js';

/** From a program that hardly notices remote memory up to the default. */
const MEMORY_SHARES = [0.02, 0.1, 0.3];
/** The same steps for the linear model, as multiples of the scenario's `inPool` and `spanning`. */
const SCALES = [0.07, 0.33, 1];

export interface OverheadLevel {
  /** The memory share, or the scale. */
  value: number;
  settings: Settings;
}

export interface OverheadRange extends OverheadFacts {
  /** Ascending. The scenario's own is one of them. */
  levels: OverheadLevel[];
  own: OverheadLevel;
  /** Where remote memory costs nothing. */
  zero: OverheadLevel;
}

export async function overheadRangeOf({ document, plan }: Problem): Promise<OverheadRange> {
  const { overheads } = plan.scenario;
  const defaults = overheadsSchema.parse({});
  // A scenario that numapool wrote out has every default in it.
  const gives = (key: keyof typeof overheads): boolean =>
    isResolved(document.data) ? overheads[key] !== defaults[key] : isWritten(document, `overheads.${key}`);
  if (overheads.model === 'none') {
    return { varied: null, areAssumed: false, farthest: null, ...levelsOf([], 0, () => ({})) };
  }
  if (!usesDistances(overheads, plan.machine)) {
    const times = (scale: number, value: number): number => +(scale * value).toPrecision(12);
    return {
      varied: 'scale',
      areAssumed: !gives('inPool') && !gives('spanning'),
      farthest: null,
      ...levelsOf(SCALES, 1, (scale) => ({
        'overheads.inPool': times(scale, overheads.inPool),
        'overheads.spanning': times(scale, overheads.spanning),
      })),
    };
  }
  const farthest = await farthestDistance(plan);
  return {
    varied: 'memoryShare',
    // Where no memory is remote, the cost of crossing caches is all that there is to measure.
    areAssumed: !gives('memoryShare') && !(farthest === 1 && gives('cacheShare')),
    farthest,
    ...levelsOf(MEMORY_SHARES, overheads.memoryShare, (share) =>
      farthest === 1 ? {} : { 'overheads.memoryShare': share },
    ),
  };
}

function levelsOf(
  steps: number[],
  ownValue: number,
  settingsAt: (value: number) => Settings,
): Pick<OverheadRange, 'levels' | 'own' | 'zero'> {
  const own = { value: ownValue, settings: {} };
  const levelAt = (value: number): OverheadLevel =>
    value === ownValue ? own : { value, settings: settingsAt(value) };
  const levels = [...new Set([...steps, ownValue])].sort((one, other) => one - other).map(levelAt);
  return { levels, own, zero: levelAt(0) };
}

async function farthestDistance({ scenario: { system }, platform }: Plan): Promise<number> {
  const { topology, distances, processorUnit } = system;
  const { pools, distance } = await buildMachine(
    { topology, distances, processorUnit, nodesPerPool: 1 },
    platform,
  );
  let farthest = 1;
  for (let from = 0; from < pools.length; from++) {
    for (let to = 0; to < pools.length; to++) farthest = Math.max(farthest, distance?.(from, to) ?? 1);
  }
  return farthest;
}
