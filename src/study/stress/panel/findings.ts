/**
 * What can be wrong with a policy whose answers are all valid. Every test is against the built-in rule on the same
 * jobs, and its thresholds lie far beyond what chance gives a sound policy.
 */
import { log } from '../../../core/kernel/math.js';
import { toUnits } from '../../../core/kernel/ticks.js';
import type { Plan } from '../../../core/scenario/plan.js';
import type { Measure } from '../../../core/statistics/estimator.js';
import { meanOf } from '../../../core/statistics/interval.js';
import type { RunResult } from '../../../core/statistics/result.js';
import { sum } from '../../../core/support/sum.js';
import { allOf, formatEstimate, formatNumber, formatPercent, quote } from '../../../core/support/words.js';
import { DEEDS, type Deed, type Period, type RunRecord, type SeenJob } from './run-record.js';

export type FindingCode = 'unused-pool' | 'starved-jobs' | 'herding' | 'no-recovery' | 'much-worse';

export interface SeenRun {
  result: RunResult;
  record: RunRecord;
}

/** One scenario, run with the user's policy and without. */
export interface Comparison {
  plan: Plan;
  own: SeenRun;
  builtIn: SeenRun;
  /** The policy's mean response time less the built-in rule's. Null if either saturates. */
  difference: Measure | null;
}

export interface Symptom {
  code: FindingCode;
  message: string;
  /** Says which scenario shows it best. */
  strength: number;
}

type Test = (comparison: Comparison) => Omit<Symptom, 'code'> | null;

/** Below this count, a share or a mean may be chance. */
const FEWEST_EVENTS = 30;

/** The tests of each group are tried only if those before find nothing, since those would be the cause. */
const TESTS: [FindingCode, Test][][] = [
  [
    ['unused-pool', unusedPool],
    ['herding', herding],
    ['no-recovery', noRecovery],
  ],
  [['starved-jobs', starvedKind]],
  [['starved-jobs', starvedFew]],
  [['much-worse', muchWorse]],
];

export function symptomsOf(comparison: Comparison): Symptom[] {
  for (const group of TESTS) {
    const symptoms = group.flatMap(([code, test]) => {
      const found = test(comparison);
      return found ? { code, ...found } : [];
    });
    if (symptoms.length > 0) return symptoms;
  }
  return [];
}

function meansOf({ own, builtIn }: Comparison): string {
  const [mean, usual] = [own, builtIn].map(({ result }) => result.metrics.meanResponseTime);
  if (usual === null) return 'The built-in rule cannot keep up with these jobs.';
  return mean === null
    ? `The machine cannot keep up with its jobs, whose mean response time is ${formatEstimate(usual)} with the built-in rule.`
    : `The mean response time is ${formatEstimate(mean)}, against ${formatEstimate(usual)} with the built-in rule.`;
}

/** Whether the policy's mean response time is beyond doubt more than this many times the built-in rule's. */
function isSlowerBy(factor: number, { own, builtIn, difference }: Comparison): boolean {
  const usual = builtIn.result.metrics.meanResponseTime;
  if (usual === null) return false;
  if (own.result.status === 'saturated') return true;
  // The jobs of a short list are no sample, so their difference is exact.
  return difference !== null && (difference.interval?.low ?? difference.mean) > (factor - 1) * usual;
}

function poolsNamed(pools: number[]): string {
  const shown = pools.length > 6 ? [...pools.slice(0, 5), `${formatNumber(pools.length - 5)} more`] : pools;
  return `${pools.length > 1 ? 'pools' : 'pool'} ${allOf(shown)}`;
}

/** At most this part of a pool's due of homes or threads, and of the machine's utilization; at least this part of the time. */
const UNUSED = { ofItsDue: 0.1, ofUtilization: 0.8, wastedTime: 0.1 };

function unusedPool(comparison: Comparison): ReturnType<Test> {
  const { plan, own, builtIn } = comparison;
  const { pools, time } = own.record;
  const { metrics } = own.result;
  const totalsOf = (record: RunRecord): Record<'homes' | 'threads', number> => ({
    homes: sum(record.pools.map(({ homes }) => homes)),
    threads: sum(record.pools.map(({ threads }) => threads)),
  });
  const [totals, usualTotals] = [totalsOf(own.record), totalsOf(builtIn.record)];
  const isDenied = (pool: number, what: 'homes' | 'threads'): boolean => {
    const usualPart = builtIn.record.pools[pool][what] / usualTotals[what];
    const due = totals[what] * Math.min(usualPart, plan.poolSizes[pool] / plan.machine.processors);
    return due >= FEWEST_EVENTS / 2 && pools[pool][what] <= UNUSED.ofItsDue * due;
  };
  const unused = [...plan.machine.pools.keys()].filter(
    (pool) =>
      (isDenied(pool, 'homes') || isDenied(pool, 'threads')) &&
      metrics.pools[pool].utilization <=
        UNUSED.ofUtilization *
          Math.min(metrics.utilization, builtIn.result.metrics.pools[pool].utilization) &&
      pools[pool].wastedTicks >= UNUSED.wastedTime * time,
  );
  if (unused.length === 0 || (comparison.difference?.mean ?? 0) < 0) return null;

  const [first] = unused;
  const what = isDenied(first, 'homes') ? 'homes' : 'threads';
  const [wasted, usual] = [own, builtIn].map(({ record }) => record.pools[first].wastedTicks / record.time);
  const got = `${formatNumber(pools[first][what])} of ${formatNumber(totals[what])}`;
  return {
    strength: wasted - usual,
    message:
      `The policy leaves ${poolsNamed(unused)} unused while other pools queue. ` +
      `Pool ${first} ${what === 'homes' ? `was home to ${got} jobs` : `got ${got} threads`}. ` +
      `For ${formatPercent(wasted, 0)} of the time it was at least half idle while threads waited elsewhere. ` +
      meansOf(comparison),
  };
}

/** The part of the jobs that must follow a herd, in all and over the built-in rule's. */
const HERDING = { followers: 0.15, overBuiltIn: 3, slowerBy: 1.1 };

function herding(comparison: Comparison): ReturnType<Test> {
  const [herds, usual] = [comparison.own.record.herds, comparison.builtIn.record.herds];
  const [part, usualPart] = [herds.followers / herds.forks, usual.followers / usual.forks];
  const isCommon = part >= Math.max(HERDING.followers, HERDING.overBuiltIn * usualPart);
  if (herds.followers < FEWEST_EVENTS || !isCommon || !isSlowerBy(HERDING.slowerBy, comparison)) return null;
  return {
    strength: part - usualPart,
    message:
      `The policy herds jobs into one pool. It sent ${formatPercent(part, 0)} of them to the same pool as the jobs ` +
      `just before, although that pool was full and another had room; the built-in rule did so with ${formatPercent(usualPart, 0)}. ` +
      `Up to ${formatNumber(herds.longest)} jobs in a row went to one pool, and up to ` +
      `${formatNumber(herds.longestQueue)} threads waited in one. ${meansOf(comparison)}`,
  };
}

/** How many times as long as with the built-in rule a kind of job must take, and the other jobs may take. */
const STARVED = { kind: 2.5, slowest: 4, others: 1.5 };

interface PairedJob {
  job: SeenJob;
  usualThreads: number;
  response: number;
  usual: number;
  /** Means of logarithms keep a few unlucky jobs from standing for their kind. */
  logRatio: number;
}

function pairedJobs({ own, builtIn }: Comparison): PairedJob[] {
  return [...own.record.jobs].flatMap(([number, job]) => {
    const twin = builtIn.record.jobs.get(number);
    if (twin?.finish === undefined || job.threads === 0) return [];
    const [response, usual] = [own.record.responseOf(job), builtIn.record.responseOf(twin)];
    if (response <= 0 || usual <= 0) return [];
    return { job, usualThreads: twin.threads, response, usual, logRatio: log(response / usual) };
  });
}

interface Kind {
  name: string;
  has(job: SeenJob): boolean;
}

/** The value of a trait at which the jobs below differ most from the rest. */
function bestCut(jobs: PairedJob[], trait: (job: SeenJob) => number): number {
  const sorted = jobs.toSorted((one, other) => trait(one.job) - trait(other.job));
  const mean = meanOf(jobs.map(({ logRatio }) => logRatio));
  let best = { cut: 0, spread: 0 };
  for (let below = 1, excess = 0; below < sorted.length; below++) {
    excess += sorted[below - 1].logRatio - mean;
    const cut = trait(sorted[below].job);
    const spread = excess ** 2 / (below * (sorted.length - below));
    if (cut > trait(sorted[below - 1].job) && spread > best.spread) best = { cut, spread };
  }
  return best.cut;
}

function kindsOf(jobs: PairedJob[], { classes }: Plan): Kind[] {
  const width = bestCut(jobs, ({ desired }) => desired);
  const work = bestCut(jobs, (job) => job.work);
  const length = bestCut(jobs, (job) => job.work / job.desired);
  const sides = (trait: (job: SeenJob) => number, cut: number, high: string, low: string): Kind[] => [
    { name: high, has: (job) => trait(job) >= cut },
    { name: low, has: (job) => trait(job) < cut },
  ];
  const [ofWork, ofLength] = [formatEstimate(work), formatEstimate(length)];
  return [
    ...classes.map(
      ({ name }, index): Kind => ({
        name: `the jobs of class ${quote(name)}`,
        has: ({ jobClass }) => jobClass === index,
      }),
    ),
    ...sides(
      ({ desired }) => desired,
      width,
      `wide jobs, which ask for ${formatNumber(width)} threads or more`,
      `narrow jobs, which ask for fewer than ${formatNumber(width)} threads`,
    ),
    ...sides(
      (job) => job.work / job.desired,
      length,
      `long jobs, whose threads each have ${ofLength} of work or more`,
      `short jobs, whose threads each have less than ${ofLength} of work`,
    ),
    ...sides(
      (job) => job.work,
      work,
      `large jobs, which have ${ofWork} of work or more`,
      `small jobs, which have less than ${ofWork} of work`,
    ),
  ];
}

function starvedKind(comparison: Comparison): ReturnType<Test> {
  const jobs = pairedJobs(comparison);
  const meanOver = (some: PairedJob[], read: (each: PairedJob) => number): number => meanOf(some.map(read));
  const starved = kindsOf(jobs, comparison.plan).flatMap(({ name, has }) => {
    const [kind, others] = [jobs.filter(({ job }) => has(job)), jobs.filter(({ job }) => !has(job))];
    if (Math.min(kind.length, others.length) < FEWEST_EVENTS) return [];
    const [ofKind, ofOthers] = [kind, others].map((some) => meanOver(some, ({ logRatio }) => logRatio));
    if (ofKind < log(STARVED.kind) || ofOthers > log(STARVED.others)) return [];
    return { name, kind, strength: ((ofKind - ofOthers) ** 2 * kind.length * others.length) / jobs.length };
  });
  if (starved.length === 0) return null;

  // Width, length and work go together, so the first kind that explains nearly as much as the best is named.
  const most = Math.max(...starved.map(({ strength }) => strength));
  const { name, kind, strength } = starved.find((each) => each.strength >= 0.95 * most) ?? starved[0];
  const mean = (read: (each: PairedJob) => number): string => formatEstimate(meanOver(kind, read));
  const threads = (read: (each: PairedJob) => number): string => formatNumber(meanOver(kind, read), 1);
  return {
    strength,
    message:
      `The policy starves ${name}. These ${formatNumber(kind.length)} jobs got ${threads(({ job }) => job.threads)} ` +
      `threads and took ${mean(({ response }) => response)} on average. With the built-in rule they got ` +
      `${threads(({ usualThreads }) => usualThreads)} and took ${mean(({ usual }) => usual)}. The other jobs did not suffer so.`,
  };
}

/** Jobs with nothing visible in common. */
function starvedFew(comparison: Comparison): ReturnType<Test> {
  const jobs = pairedJobs(comparison);
  if (jobs.length < 10 * FEWEST_EVENTS) return null;
  const [[median, slowest], [usualMedian, usualSlowest]] = (['response', 'usual'] as const).map((key) => {
    const times = Float64Array.from(jobs, (job) => job[key]).sort();
    return [0.5, 0.99].map((part) => times[Math.floor(part * times.length)]);
  });
  if (slowest < STARVED.slowest * usualSlowest || median > STARVED.others * usualMedian) return null;
  return {
    strength: 0,
    message:
      `The policy starves a few jobs. The slowest 1% took ${formatEstimate(slowest)} or more, against ` +
      `${formatEstimate(usualSlowest)} with the built-in rule, while the median is ${formatEstimate(median)} against ` +
      `${formatEstimate(usualMedian)}.`,
  };
}

/** How many times the policy's disadvantage must have grown after a fault. */
const LASTING_DELAY = 2;

/** A deed has stopped if it was done so often before, and now has this part of its rate. Moves come in bursts. */
const DEED_TESTS: Record<Deed, { fewest: number; part: number; words(count: string): string }> = {
  home: { fewest: FEWEST_EVENTS, part: 0.1, words: (count) => `was home to ${count} jobs` },
  threadsIn: { fewest: 100, part: 0.02, words: (count) => `took in ${count} moved threads` },
  threadsOut: { fewest: 100, part: 0.02, words: (count) => `gave away ${count} threads` },
  message: { fewest: 100, part: 0.2, words: (count) => `sent ${count} of the policy's messages` },
};

function noRecovery(comparison: Comparison): ReturnType<Test> {
  const { aroundFault } = comparison.own.record;
  if (!aroundFault) return null;
  const evidence = stoppedDeed(comparison.own.record, comparison.builtIn.record) ?? lastingDelay(comparison);
  if (!evidence) return null;
  const [from, to, later] = [aroundFault.from, aroundFault.to, aroundFault.after.from].map((ticks) =>
    formatNumber(toUnits(ticks)),
  );
  return {
    strength: 1,
    message:
      `The policy does not recover from a fault that lasts from time ${from} to ${to}. Before the fault, ` +
      `${evidence.before}. From time ${later} on, ${evidence.after}.`,
  };
}

type BeforeAndAfter = Record<'before' | 'after', string>;

/** Something that a pool did often before the fault, and that has all but stopped. */
function stoppedDeed(own: RunRecord, builtIn: RunRecord): BeforeAndAfter | undefined {
  function hasStopped({ aroundFault, time }: RunRecord, pool: number, deed: Deed): boolean {
    if (!aroundFault) return false;
    const { before, after } = aroundFault;
    const jobsIn = ({ counts }: Period): number => sum(counts.map(({ home }) => home));
    // Some deeds follow the clock, and others the jobs, of which a log may have fewer later.
    const ofTime = (Math.min(time, after.to) - after.from) / (before.to - before.from);
    const expected = before.counts[pool][deed] * Math.min(ofTime, jobsIn(after) / jobsIn(before));
    const { fewest, part } = DEED_TESTS[deed];
    return (
      Math.min(before.counts[pool][deed], expected) >= fewest && after.counts[pool][deed] <= part * expected
    );
  }

  for (const deed of DEEDS) {
    const pool = own.pools.findIndex(
      (_, each) => hasStopped(own, each, deed) && !hasStopped(builtIn, each, deed),
    );
    if (pool < 0 || !own.aroundFault) continue;
    const words = ({ counts }: Period): string => DEED_TESTS[deed].words(formatNumber(counts[pool][deed]));
    return {
      before: `pool ${pool} ${words(own.aroundFault.before)}`,
      after: `it ${words(own.aroundFault.after)}`,
    };
  }
  return undefined;
}

function lastingDelay(comparison: Comparison): BeforeAndAfter | undefined {
  const { aroundFault } = comparison.own.record;
  if (!aroundFault) return undefined;
  const jobs = pairedJobs(comparison);
  const [before, after] = [aroundFault.before, aroundFault.after].map(({ from, to }) =>
    jobs.filter(({ job }) => job.arrival >= from && job.arrival < to),
  );
  if (Math.min(before.length, after.length) < FEWEST_EVENTS) return undefined;
  const [early, late] = [before, after].map((some) => meanOf(some.map(({ logRatio }) => logRatio)));
  // A policy that was falling behind already has another fault.
  if (early > log(STARVED.others) || late - Math.max(0, early) < log(LASTING_DELAY)) return undefined;
  const words = (some: PairedJob[]): string =>
    `jobs took ${formatEstimate(meanOf(some.map(({ response }) => response)))} on average, against ` +
    `${formatEstimate(meanOf(some.map(({ usual }) => usual)))} with the built-in rule`;
  return { before: words(before), after: words(after) };
}

const MUCH_WORSE = 1.75;

function muchWorse(comparison: Comparison): ReturnType<Test> {
  if (!isSlowerBy(MUCH_WORSE, comparison)) return null;
  const [mean, usual] = [comparison.own, comparison.builtIn].map(
    ({ result }) => result.metrics.meanResponseTime,
  );
  return {
    strength: (mean ?? Infinity) / (usual ?? 1),
    message: `The policy is much worse than the built-in rule. ${meansOf(comparison)}`,
  };
}
