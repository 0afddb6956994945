/** `run.precision`: the run is lengthened, or replicated, until its interval is narrow enough. */
import { decimalExponent, pow } from '../kernel/math.js';
import { MAX_TIME } from '../kernel/ticks.js';
import { oneOffFaults } from '../scenario/fault-times.js';
import { type Plan, replan } from '../scenario/plan.js';
import { roundedJobs } from '../scenario/resolve/run-length.js';
import { hasFreshJobs } from '../statistics/estimator.js';
import type { RunResult } from '../statistics/result.js';
import { LIMITS } from '../support/limits.js';
import { formatPercent, plural } from '../support/words.js';
import type { SimulateOptions } from './options.js';
import { simulate } from './simulate.js';

/** An interval is a rough guide to the length needed, so each attempt is this many times as long as the last. */
const GROWTH = { least: 2, whenTooShort: 4, most: 16 };
/** Aims past the target, since falling just short of it costs a whole attempt. */
const MARGIN = 1.3;
const PILOT_SHORTER = 2;
/** As in the defaults. */
const JOBS_FOR_EACH_WARMUP_JOB = 20;

/** Fewer can agree by chance. */
const FEWEST_REPLICATIONS = 5;

interface Attempt {
  plan: Plan;
  result: RunResult;
}

type Listeners = Pick<SimulateOptions, 'onJob' | 'watcher'>;

export interface PrecisionOptions extends Omit<SimulateOptions, keyof Listeners> {
  /** Attaches listeners to the run that counts. Attempts cannot be taken back, so the last is then run twice. */
  listenersFor?: (plan: Plan) => Listeners | Promise<Listeners>;
}

/** Runs a plan, to its precision if it has one. Lengths follow from results alone, so every engine agrees. */
export async function runPlan(
  first: Plan,
  { listenersFor, ...options }: PrecisionOptions,
): Promise<RunResult> {
  const listenedRun = async (plan: Plan): Promise<RunResult> =>
    simulate(plan, { ...options, ...(await listenersFor?.(plan)) });
  const { precision } = first.scenario.run;
  if (precision === undefined || !hasFreshJobs(first.scenario)) return listenedRun(first);

  const startedAt = performance.now();
  // A longer run would dilute a fault that happens once, and so measure something else.
  const refine = oneOffFaults(first).length > 0 ? addReplications : lengthen;
  const last = await refine(first, precision, options);
  const result = listenersFor ? await listenedRun(last.plan) : last.result;
  return {
    ...result,
    warnings: [
      ...result.warnings,
      ...shortfall(result, precision, refine === lengthen ? 'jobs' : 'replications'),
    ],
    host: { ...result.host, wallSeconds: (performance.now() - startedAt) / 1000 },
  };
}

async function lengthen(first: Plan, precision: number, options: SimulateOptions): Promise<Attempt> {
  for (let plan = first; ; ) {
    const isLongest = plan.scenario.run.jobs >= mostJobs(plan);
    const pilot = isLongest ? undefined : await simulate(await pilotOf(plan), options);
    const foretold = pilot?.status === 'ok' ? precisionOf(pilot) / Math.sqrt(PILOT_SHORTER) : 0;
    if (pilot && foretold > precision) {
      plan = await lengthened(plan, pilot, growthFor(foretold / precision, pilot));
      continue;
    }
    const result = await simulate(plan, options);
    const excess = precisionOf(result) / precision;
    if (isLongest || result.status === 'saturated' || (excess <= 1 && !isTooShort(result)))
      return { plan, result };
    plan = await lengthened(plan, result, growthFor(excess, result));
  }
}

async function addReplications(first: Plan, precision: number, options: SimulateOptions): Promise<Attempt> {
  const { scenario } = first;
  const { run } = scenario;
  const most = Math.max(
    run.replications,
    Math.min(LIMITS.replications, Math.floor(LIMITS.precisionJobs / run.jobs)),
  );
  for (let wanted = Math.max(FEWEST_REPLICATIONS, run.replications); ; ) {
    const replications = Math.min(most, wanted);
    const plan = { ...first, scenario: { ...scenario, run: { ...run, replications } } };
    const result = await simulate(plan, options);
    const excess = precisionOf(result) / precision;
    if (replications === most || result.status === 'saturated' || excess <= 1) return { plan, result };
    wanted = Math.ceil(replications * growthFor(excess, result));
  }
}

/** The half-width over the mean. Infinity without an interval. */
function precisionOf({ metrics: { responseTimeInterval, meanResponseTime } }: RunResult): number {
  return responseTimeInterval && meanResponseTime
    ? responseTimeInterval.halfWidth / meanResponseTime
    : Infinity;
}

const isTooShort = ({ warnings }: RunResult): boolean => warnings.some(({ code }) => code === 'too-short');

/**
 * A run that misses the long jobs or queues has both a low mean and a narrow interval. So a length counts only
 * if a shorter run of other jobs foretells the precision too.
 */
function pilotOf(plan: Plan): Promise<Plan> {
  const { scenario } = plan;
  const { seed, jobs } = scenario.run;
  const run = { ...scenario.run, seed: (seed + 2 ** 52) % 2 ** 53, jobs: Math.ceil(jobs / PILOT_SHORTER) };
  return replan(plan, { ...scenario, run });
}

/** `excess` is the half-width over the one that is wanted. */
function growthFor(excess: number, result: RunResult): number {
  const least = isTooShort(result) ? GROWTH.whenTooShort : GROWTH.least;
  return Math.min(GROWTH.most, Math.max(least, MARGIN * excess ** 2));
}

/** The cap, or as many jobs as arrive in half of the time that ticks hold. */
function mostJobs({ scenario: { run }, expectedSpan }: Plan): number {
  const inTime = ((run.warmup + run.jobs) * MAX_TIME) / (2 * expectedSpan.to);
  // A power of ten stays the same from one attempt to the next.
  return Math.min(Math.floor(LIMITS.precisionJobs / run.replications), pow(10, decimalExponent(inTime)));
}

async function lengthened(plan: Plan, result: RunResult, growth: number): Promise<Plan> {
  const { scenario, warnings } = plan;
  const jobs = Math.min(mostJobs(plan), roundedJobs(growth * scenario.run.jobs));
  const warmup = Math.max(
    Math.ceil(jobs / JOBS_FOR_EACH_WARMUP_JOB),
    Math.min(jobs, 2 * scenario.run.warmup) * Number(isTooShort(result)),
    scenario.run.warmup,
  );
  const longer = await replan(plan, { ...scenario, run: { ...scenario.run, jobs, warmup } });
  // Which keys the user wrote is no longer known to the longer plan.
  return {
    ...longer,
    warnings: [...warnings.filter(({ code }) => code === 'ignored-key'), ...longer.warnings],
  };
}

function shortfall(
  result: RunResult,
  precision: number,
  key: 'jobs' | 'replications',
): RunResult['warnings'] {
  const reached = precisionOf(result);
  if (result.status === 'saturated' || reached <= precision) return [];
  const needed = result.scenario.run[key] * (reached / precision) ** 2;
  // Such a warning has its own advice, and says that the interval is no guide.
  const advice =
    isTooShort(result) || needed > LIMITS[key] ? '' : `; set run.${key} to at least ${roundedJobs(needed)}`;
  const outcome = Number.isFinite(reached)
    ? `the interval is ±${formatPercent(reached, 2)}${advice}`
    : 'there is no interval; use a larger unit of time';
  const message = `run.precision was not reached in ${plural(result.metrics.jobs, 'job')}, where lengthening stops, and ${outcome}`;
  return [{ code: 'too-short', message }];
}
