/** The whole cost of coordination: what it adds to the mean response time, against a free coordinator on the same jobs. */
import { MAX_TICKS, toUnits } from '../kernel/ticks.js';
import { PolicyError } from '../placement/guarded.js';
import { instantiate } from '../placement/instantiate.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import { withUnit } from '../scenario/time-unit.js';
import { FigureBatches } from '../statistics/batches.js';
import { differenceOf, hasFreshJobs, type Sample } from '../statistics/estimator.js';
import { meanOf } from '../statistics/interval.js';
import type { JobRecord, RunResult } from '../statistics/result.js';
import { type Congestion, tooShortWarnings } from '../statistics/too-short.js';
import { InputError, RunError, SettingError } from '../support/errors.js';
import type { Warning } from '../support/warning.js';
import { allOf } from '../support/words.js';
import { type Cause, type CostPlan, costPlanOf } from './cost-steps.js';
import { simulate } from './simulate.js';
import { checkFits } from './user-policy.js';
import type { Watcher } from './watch.js';

/** A change in the mean response time, with the half-width of its paired 90% interval. */
interface Addition {
  /** Null if one of the two runs has no mean. */
  added: number | null;
  /** Null too if there are too few jobs for an interval, or they arrive together. */
  halfWidth: number | null;
}

/** `added` is measured from the last run before it that has a mean. */
export interface CostStep extends Addition {
  name: Cause;
  description: string;
  /** `refused`: these causes cannot be run without the next. */
  status: RunResult['status'] | 'refused';
  /** The mean response time with this cause and all before it. */
  mean: number | null;
}

export interface Cost extends Addition {
  /** The mean response time with one free, all-knowing coordinator. Null if even that saturates. */
  free: number | null;
  /** Only the causes that the scenario has. */
  steps: CostStep[];
  /** What a reader must know about the figures, in whole sentences. */
  notes: string[];
}

export interface MeasuredCost extends Cost {
  warnings: Warning[];
}

/** What the cost needs of a run with all its replications. */
export interface SampledRun {
  status: RunResult['status'];
  /** The response time of each replication. */
  samples: readonly Sample[];
  isTooShort: boolean;
}

/** Runs plans at the length that they have, and answers in their order. */
export type PlanRunner = (plans: readonly Plan[]) => Promise<SampledRun[]>;

export interface CostOptions {
  runPlans: PlanRunner;
  /** Makes the plan's own run, which is otherwise handed to `runPlans` with the others. */
  ownRun?: () => Promise<SampledRun>;
  /** Gives the user's policy afresh. */
  policy?: () => Promise<PolicySource | undefined>;
  signal?: AbortSignal;
}

/** With `run.precision`, give the plan of the run that reached it, so that every run has the same jobs. */
export async function measureCost(plan: Plan, options: CostOptions): Promise<MeasuredCost> {
  const { runPlans, ownRun } = options;
  const source = await options.policy?.();
  const policy = source && instantiate(source, plan.scenario.policy.params);
  if (policy) checkFits(plan, policy);
  const planned = costPlanOf(plan, policy);
  const plans = [planned.free, ...planned.steps.flatMap((step) => (isRefused(step.plan) ? [] : step.plan))];
  if (policy?.pool ?? policy?.coordinator) await checkPace(plan, plans, options);

  const others = runPlans(ownRun ? plans.slice(0, -1) : plans);
  // If the scenario's own run fails too, that is the failure to tell of.
  others.catch(() => {});
  const own = ownRun ? [await ownRun()] : [];
  const runs = [...(await others), ...own];
  return costOf(plan, planned, (each) => runs[plans.indexOf(each)]);
}

const isRefused = (plan: Plan | SettingError): plan is SettingError => plan instanceof SettingError;

function costOf(plan: Plan, planned: CostPlan, runOf: (plan: Plan) => SampledRun): MeasuredCost {
  const meanIn = (run?: SampledRun): number | null =>
    run?.status === 'ok' ? meanOf(run.samples.map(({ value }) => value)) : null;
  const between = (before: SampledRun, after?: SampledRun): Addition => {
    if (before.status !== 'ok' || after?.status !== 'ok') return { added: null, halfWidth: null };
    const { mean, interval } = differenceOf(after.samples, before.samples, hasFreshJobs(plan.scenario));
    return { added: mean, halfWidth: interval?.halfWidth ?? null };
  };

  const free = runOf(planned.free);
  const tooShort = free.isTooShort ? ['free coordination'] : [];
  let before = free;
  const steps = planned.steps.map(({ name, description, plan: own }): CostStep => {
    const run = isRefused(own) ? undefined : runOf(own);
    const addition = between(before, run);
    if (run?.status === 'ok') before = run;
    if (run?.isTooShort) tooShort.push(`the step "${description}"`);
    return { name, ...addition, description, status: run?.status ?? 'refused', mean: meanIn(run) };
  });
  const message = `the run is too short for ${allOf(tooShort)}, so the cost may be less certain than its intervals say; raise run.jobs`;
  return {
    free: meanIn(free),
    ...between(free, runOf(plan)),
    steps,
    notes: notesOf(plan, planned, steps),
    // A scenario that is itself too short has its own warning, with better advice.
    warnings: tooShort.length > 0 && !runOf(plan).isTooShort ? [{ code: 'too-short', message }] : [],
  };
}

function notesOf({ scenario }: Plan, planned: CostPlan, steps: readonly CostStep[]): string[] {
  const gaps = planned.steps.flatMap(({ description, plan }, index) => {
    const next = steps.slice(index + 1).find(({ mean }) => mean !== null);
    const carried = next?.added != null ? ` Its cost is counted with the step "${next.description}".` : '';
    if (isRefused(plan))
      return `The step "${description}" cannot be run by itself (${plan.message}).${carried}`;
    return steps[index].mean === null && carried ? `The step "${description}" saturates.${carried}` : [];
  });
  const latency = withUnit(planned.free.scenario.coordination.latency, scenario);
  return [
    steps.length > 0 &&
      'Causes are added one at a time, and the order matters: in another order the same total could divide differently.',
    planned.hasProtocol &&
      `The protocol stays on in every run, and has the least latency, ${latency}, until the scenario's is added.`,
    planned.keepsInformation &&
      'The coordinator learns the loads from the protocol in every run. So it is not all-knowing, and what better ' +
        'news of the loads would gain is not counted.',
    ...gaps,
  ].filter((note) => typeof note === 'string');
}

/** Gathers a `SampledRun` from the jobs of a run. */
export class RunSampler {
  private readonly batches: FigureBatches[] = [];

  constructor(private readonly plan: Plan) {}

  add(job: JobRecord): void {
    this.batches[job.replication] ??= new FigureBatches(this.plan);
    this.batches[job.replication].add(job);
  }

  finish({ status, metrics, warnings }: RunResult): SampledRun {
    return {
      status,
      samples: metrics.replications.map(({ meanResponseTime }, replication) => ({
        value: meanResponseTime ?? Number.NaN,
        batches: this.batches[replication]?.summary()?.mean ?? [],
      })),
      isTooShort: warnings.some(({ code }) => code === 'too-short'),
    };
  }
}

export interface RunnerOptions extends Pick<CostOptions, 'policy' | 'signal'> {
  /** From 0 to 1, over all the plans. */
  onProgress?: (fraction: number) => void;
}

/** One replication that was run by itself, as those of a sweep are. */
export interface ReplicationRun extends Congestion {
  status: RunResult['status'];
  batchMeans: number[];
}

export function sampledRunOf(
  { scenario, machine }: Plan,
  replications: readonly ReplicationRun[],
): SampledRun {
  if (replications.some(({ status }) => status !== 'ok'))
    return { status: 'saturated', samples: [], isTooShort: false };
  const samples = replications.map(({ metrics, batchMeans }) => ({
    value: metrics.meanResponseTime as number,
    batches: batchMeans,
  }));
  const warnings = tooShortWarnings(scenario, machine.processors, samples, replications[0]);
  return { status: 'ok', samples, isTooShort: warnings.length > 0 };
}

/** Runs one replication after another on the calling thread. */
export function inTurn({ policy, signal, onProgress }: RunnerOptions = {}): PlanRunner {
  return async (plans) => {
    const runs: SampledRun[] = [];
    for (const plan of plans) {
      const count = plan.scenario.run.replications;
      const ended: ReplicationRun[] = [];
      while (ended.length < count && ended.at(-1)?.status !== 'saturated') {
        const batches = new FigureBatches(plan);
        const { status, metrics, coordination } = await simulate(plan, {
          engine: 'inline',
          replication: ended.length,
          policy: await policy?.(),
          signal,
          onJob: (job) => batches.add(job),
          onProgress: ({ fraction }) =>
            onProgress?.((runs.length + (ended.length + fraction) / count) / plans.length),
        }).catch(blameCost);
        ended.push({ status, metrics, coordination, batchMeans: batches.summary()?.mean ?? [] });
      }
      runs.push(sampledRunOf(plan, ended));
    }
    return runs;
  };
}

/** The user did not ask for such a run by name, and their policy may count on what it lacks. */
export function failedStep(message: string): RunError {
  return new RunError(
    `a run that measures the cost, with fewer of the scenario's coordination settings, failed: ${message}`,
  );
}

function blameCost(error: unknown): never {
  throw error instanceof PolicyError ? failedStep(error.message) : error;
}

const JOBS_TO_JUDGE_PACE = 50;
/** Handlers that have been sent a message in each of so many ticks in a row are answering each other without end. */
const ENDLESS_TICKS = 20_000;

/**
 * Handlers that answer each message with another are paced by the latency alone. At the least latency they would
 * play every tick of the run, so the first jobs of each such run are tried beforehand.
 */
async function checkPace(own: Plan, plans: readonly Plan[], { policy, signal }: CostOptions): Promise<void> {
  const latencyOf = ({ parameters }: Plan): number => parameters.latencyTicks + parameters.poolLatencyTicks;
  for (const plan of plans.filter((each) => latencyOf(each) < latencyOf(own))) {
    const { parameters } = plan;
    const endMeasured = Math.min(parameters.endMeasured, JOBS_TO_JUDGE_PACE);
    await simulate(
      { ...plan, parameters: { ...parameters, firstMeasured: 0, endMeasured } },
      { engine: 'sequential', replication: 0, policy: await policy?.(), signal, watcher: paceWatcher(own) },
    ).catch(blameCost);
  }
}

function paceWatcher({ origin }: Plan): Watcher {
  const streak = { from: 0, to: 0 };
  return {
    from: 0,
    nextStop: MAX_TICKS,
    see(seen) {
      if ((seen.kind !== 'message' && seen.kind !== 'peerMessage') || seen.message !== 'protocol') return;
      if (seen.time > streak.to + 1) streak.from = seen.time;
      streak.to = seen.time;
      if (streak.to - streak.from < ENDLESS_TICKS) return;
      throw new InputError(
        `${origin}: the cost of coordination cannot be measured with this policy. From time ${toUnits(streak.from)} its ` +
          'handlers answer each message with another, so at the least latency the run would never end; let them wait with self.setTimer',
      );
    },
    caughtUp() {},
    runEnded() {},
  };
}
