/** What a stress run has reached: the features of its cases, and the rare events that happened in them. */
import type { Observation, RatesChanged } from '../../core/model/observations.js';
import type { Plan } from '../../core/scenario/plan.js';
import { sum } from '../../core/support/sum.js';
import { FEATURES } from './cases/features.js';
import { isPassed, linkOf, nameOfLink } from './checkers/network.js';
import { windowsOf } from './checkers/windows.js';

type Detector = (seen: Observation) => boolean;

/** Remembers a value for each key, and gives the one that it had before. */
function memory<Value>(): (key: string | number, value: Value) => Value | undefined {
  const values = new Map<string | number, Value>();
  return (key, value) => {
    const before = values.get(key);
    values.set(key, value);
    return before;
  };
}

/** Each makes a detector for one run on the sequential engine, whose observations come in order of time. */
const RARE_EVENTS: Record<string, (plan: Plan) => Detector> = {
  'a job spanned pools': () => (seen) => seen.kind === 'decided' && seen.shares.length > 1,
  'a pool had over 24 threads a processor': () => (seen) =>
    seen.kind === 'load' && seen.load > 24 * seen.size,
  'a pool had over 1,000 threads': () => (seen) => seen.kind === 'load' && seen.load > 1000,
  'a pool changed its size':
    ({ poolSizes }) =>
    (seen) =>
      seen.kind === 'load' && seen.size !== poolSizes[seen.pool],
  'new threads made others faster'() {
    const swap = memory<RatesChanged['jobs']>();
    return (seen) => {
      if (seen.kind !== 'rates') return false;
      const before = swap(seen.pool, seen.jobs) ?? [];
      // A master has no demand, and may have made way for the new threads.
      const pairs = before
        .filter(({ demand }) => demand > 0)
        .map((old) => ({ old, now: seen.jobs.find(({ job }) => job === old.job) }));
      const threadsIn = (jobs: RatesChanged['jobs']): number => sum(jobs.map(({ threads }) => threads));
      return (
        threadsIn(seen.jobs) >= threadsIn(before) &&
        pairs.every(({ old, now }) => now?.threads === old.threads && now.demand === old.demand) &&
        pairs.some(({ old, now }) => (now?.rate ?? 0) > 1.001 * old.rate)
      );
    };
  },
  'a message was lost': () => (seen) => seen.kind === 'lost',
  'a cut held a message back'({ scenario }) {
    const cutsOf = windowsOf(scenario.faults.cuts);
    return (seen) =>
      isPassed(seen) && Object.values(linkOf(seen)).some((end) => cutsOf(end).covers(seen.time));
  },
  'a message caught up with the one ahead'() {
    const swap = memory<{ time: number; arrivesAt: number }>();
    return (seen) => {
      const ahead = isPassed(seen) && swap(nameOfLink(linkOf(seen)), seen);
      return isPassed(seen) && !!ahead && ahead.time < seen.time && ahead.arrivesAt === seen.arrivesAt;
    };
  },
  'a message waited for a paused actor'({ scenario }) {
    const pausesOf = windowsOf(scenario.faults.pauses);
    return (seen) => isPassed(seen) && pausesOf(linkOf(seen).to).covers(seen.arrivesAt - 1);
  },
  'a busy pool was paused'() {
    const loads: number[] = [];
    return (seen) => {
      if (seen.kind === 'load') loads[seen.pool] = seen.load;
      return seen.kind === 'paused' && loads[seen.pool] > 0;
    };
  },
  'a pause interrupted a decision':
    ({ parameters }) =>
    (seen) =>
      seen.kind === 'decided' &&
      seen.decision !== 'group' &&
      seen.time - seen.startedAt > parameters.decisionTicks,
  'a thread moved': () => (seen) => seen.kind === 'threadMoved',
  'a thread moved to a paused pool'({ scenario }) {
    const pausesOf = windowsOf(scenario.faults.pauses);
    return (seen) => seen.kind === 'threadMoved' && pausesOf({ pool: seen.to }).covers(seen.arrivesAt - 1);
  },
  "a thread left its coordinator's group"({ parameters: { structure, coordinators }, poolSizes }) {
    const groupOf = (pool: number): number => Math.floor((pool * coordinators) / poolSizes.length);
    return (seen) =>
      seen.kind === 'threadMoved' && structure !== 'shared' && groupOf(seen.pool) !== groupOf(seen.to);
  },
};

/** How many cases had each, by name. */
export type CaseCounts = Record<string, number>;

const noCases = (table: object): CaseCounts =>
  Object.fromEntries(Object.keys(table).map((name) => [name, 0]));

export class Coverage {
  readonly features = noCases(FEATURES);
  readonly rareEvents = noCases(RARE_EVENTS);

  /** Gives an observer for the case's reference run, and a function that counts the case. */
  follow(plan: Plan): { see(seen: Observation): void; count(): void } {
    const awaited = new Map(Object.entries(RARE_EVENTS).map(([name, make]) => [name, make(plan)]));
    return {
      see(seen) {
        // Most observations are of slices, and no rare event is among those.
        if (seen.kind === 'dispatched' || seen.kind === 'vacated' || seen.kind === 'threadMade') return;
        for (const [name, detects] of awaited) if (detects(seen)) awaited.delete(name);
      },
      count: () => {
        for (const [name, isIn] of Object.entries(FEATURES)) if (isIn(plan)) this.features[name]++;
        for (const name of Object.keys(RARE_EVENTS)) if (!awaited.has(name)) this.rareEvents[name]++;
      },
    };
  }
}
