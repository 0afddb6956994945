/** Makes a failing scenario as small as it can while it still fails in the same way. */

import { toUnits } from '../../core/kernel/ticks.js';
import { jobSourceOf } from '../../core/model/setup.js';
import type { Plan } from '../../core/scenario/plan.js';
import { type ScenarioInput, scenarioSchema } from '../../core/schema/scenario.js';
import { InputError } from '../../core/support/errors.js';
import { sum } from '../../core/support/sum.js';
import { planOfData } from '../../shell/scenarios.js';

type Jobs = NonNullable<NonNullable<ScenarioInput['workload']>['jobs']>;
type Outages = NonNullable<NonNullable<ScenarioInput['faults']>['cuts']>;
type Section = 'workload' | 'policy' | 'overheads' | 'coordination' | 'faults' | 'run';

const SECTIONS: Section[] = ['workload', 'policy', 'overheads', 'coordination', 'faults', 'run'];
const MOST_JOBS_LISTED = 20_000;
const MOST_JOBS_SIMPLIFIED = 8;

/** `stillFails` is asked about valid scenarios only. It may throw an InputError for one that a policy cannot run. */
export async function shrink(
  failing: Plan,
  stillFails: (plan: Plan) => Promise<boolean>,
  isOutOfTime: () => boolean,
): Promise<ScenarioInput> {
  let best = { data: withoutDefaults(failing), plan: failing };

  async function improves(data: ScenarioInput): Promise<boolean> {
    try {
      const plan = await planOfData(data);
      if (!(await stillFails(plan))) return false;
      best = { data, plan };
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  for (let isSmaller = true; isSmaller; ) {
    isSmaller = false;
    for (const candidate of smallerThan(best.data, best.plan)) {
      if (isOutOfTime()) break;
      isSmaller = await improves(candidate);
      if (isSmaller) break;
    }
  }
  return best.data;
}

export function withoutDefaults({ scenario }: Plan): ScenarioInput {
  const defaults = scenarioSchema.parse({});
  const isOwn = (section: Section, key: string, value: unknown): boolean =>
    JSON.stringify(value) !== JSON.stringify((defaults[section] as Record<string, unknown>)[key]);
  const sections = SECTIONS.map((section) => [
    section,
    Object.fromEntries(
      Object.entries(scenario[section]).filter(([key, value]) => isOwn(section, key, value)),
    ),
  ]);
  const { name, timeUnit, system } = scenario;
  return { name, ...(timeUnit && { timeUnit }), system, ...Object.fromEntries(sections) };
}

/** The biggest cuts come first. Every candidate is strictly simpler, so shrinking ends. */
function* smallerThan(data: ScenarioInput, plan: Plan): Generator<ScenarioInput> {
  const withJobs = (jobs: Jobs): ScenarioInput => ({ ...data, workload: { ...data.workload, jobs } });
  const { jobs } = data.workload ?? {};
  if (!jobs) yield* asLists(data, plan);
  else for (const fewer of withPartsCut(jobs)) yield withJobs(fewer);

  for (const section of SECTIONS) {
    for (const key of Object.keys(data[section] ?? {}).filter(
      (name) => !(section === 'workload' && name === 'jobs'),
    )) {
      const { [key]: _dropped, ...rest } = data[section] as Record<string, unknown>;
      yield { ...data, [section]: rest };
    }
  }
  for (const kind of ['cuts', 'pauses'] as const) {
    for (const simpler of withOneOutageSimplified(data.faults?.[kind] ?? []))
      yield { ...data, faults: { ...data.faults, [kind]: simpler } };
  }
  if (!jobs) return;

  const { bandwidth } = plan.scenario.system;
  const sizes = plan.machine.pools.map(({ size }) => size);
  for (const pools of [
    sizes.slice(0, sizes.length >> 1),
    sizes.slice(0, -1),
    sizes.map((size) => Math.ceil(size / 2)),
  ]) {
    const processors = sum(pools);
    if (processors === 0 || processors === plan.machine.processors) continue;
    yield {
      ...withJobs(jobs.map((job) => ({ ...job, parallelism: Math.min(job.parallelism ?? 1, processors) }))),
      system: { pools, ...(bandwidth && { bandwidth: (bandwidth * processors) / plan.machine.processors }) },
    };
  }
  if (jobs.length <= MOST_JOBS_SIMPLIFIED) {
    for (const simpler of withOneSimplified(jobs)) yield withJobs(simpler);
  }
}

/** Generated and logged jobs are written out, so that single ones can be dropped. */
function* asLists(data: ScenarioInput, plan: Plan): Generator<ScenarioInput> {
  const { trace: _trace, traceOptions: _options, ...workload } = data.workload ?? {};
  const source = jobSourceOf(plan, 0);
  const jobs: Jobs[number][] = [];
  // Jobs that arrive after the measured ones can play a part too.
  const most = Math.min(MOST_JOBS_LISTED, plan.jobs?.count ?? 4 * plan.parameters.endMeasured);
  while (jobs.length < most) {
    for (let more = Math.max(4, jobs.length); more > 0 && jobs.length < most; more--) {
      const { arrival, parallelism, work, bandwidth, jobClass } = source.take();
      jobs.push({
        arrival: toUnits(arrival),
        parallelism,
        work,
        ...(plan.hasBandwidthColumn && { bandwidth }),
        ...(workload.classes && { class: plan.classes[jobClass].name }),
      });
    }
    yield { ...data, workload: { ...workload, jobs: [...jobs] } };
  }
}

/** Halves, then quarters, and so on down to single jobs, the latest first. */
function* withPartsCut(jobs: Jobs): Generator<Jobs> {
  for (let length = jobs.length >> 1; length > 0; length >>= 1) {
    for (let end = jobs.length; end > 0; end -= length) {
      yield jobs.filter((_, index) => index < end - length || index >= end);
    }
  }
}

function* withOneOutageSimplified(outages: Outages): Generator<Outages> {
  for (const [index, { every, ...once }] of outages.entries()) {
    if (outages.length > 1) yield outages.toSpliced(index, 1);
    if (every !== undefined) yield outages.with(index, once);
  }
}

function* withOneSimplified(jobs: Jobs): Generator<Jobs> {
  for (const [index, job] of jobs.entries()) {
    for (const key of ['arrival', 'parallelism', 'work'] as const) {
      const value = job[key] ?? 0;
      const least = key === 'arrival' ? 0 : 1;
      for (const simpler of new Set([least, Math.floor(value / 2), Math.floor(value)])) {
        if (simpler >= least && simpler < value) yield jobs.with(index, { ...job, [key]: simpler });
      }
    }
  }
}
