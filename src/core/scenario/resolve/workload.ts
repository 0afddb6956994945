import { toTicks } from '../../kernel/ticks.js';
import { bandwidthLimitOf } from '../../model/parameters.js';
import { logOptionsSchema } from '../../schema/log.js';
import type { Scenario } from '../../schema/scenario.js';
import type { Resources } from '../../support/resources.js';
import type { Machine } from '../../topology/machine.js';
import { arrivalRate, classesOf, type JobClass } from '../../workload/classes.js';
import type { JobList, LogFacts } from '../../workload/job-list.js';
import { listJobs } from '../../workload/listed-jobs.js';
import { ignoredOptions, skippedJobs } from '../../workload/log/log-warnings.js';
import { loadOfJobs } from '../../workload/overload.js';
import { checkTimes, checkWorkload } from '../conflicts/workload.js';
import { type ScenarioDocument, valueAt } from '../document.js';
import { unitsPerSecond } from '../time-unit.js';
import type { Resolved } from './step.js';

/** Bounded slowdown treats a shorter job as this long, so that tiny jobs do not rule the mean. */
const SLOWDOWN_BOUND_SECONDS = 10;

/** The part of a plan that describes the jobs. */
export interface Workload {
  classes: JobClass[];
  /** Left out when jobs are generated. */
  jobs?: JobList;
  log?: LogFacts;
  /** Roughly when the run begins and ends, in units. */
  expectedSpan: { from: number; to: number };
  slowdownBoundTicks: number;
}

/** Reads the job log or list, if there is one. */
export async function resolveWorkload(
  written: Scenario,
  machine: Machine,
  document: ScenarioDocument,
): Promise<Resolved & Workload> {
  checkWorkload(written, machine);
  const { workload: settings } = written;
  const source: Resolved & Pick<Workload, 'jobs' | 'log'> = settings.trace
    ? await resolveLog(settings.trace, withLogDefaults(written, document), machine, document.source.platform)
    : {
        scenario: written,
        jobs: settings.jobs && listJobs(settings.jobs, settings),
        notes: [],
        warnings: [],
      };
  const { scenario, jobs } = source;
  const expectedSpan = expectedSpanOf(scenario, machine, jobs);
  checkTimes(scenario, expectedSpan);
  return {
    ...source,
    classes: classesOf(settings),
    expectedSpan,
    slowdownBoundTicks: toTicks(
      SLOWDOWN_BOUND_SECONDS * (scenario.workload.traceOptions?.timeScale ?? unitsPerSecond(scenario)),
    ),
  };
}

/** A log is in seconds, and its run times cover whole jobs, so nothing is added to them unless the file says so. */
function withLogDefaults(scenario: Scenario, { data }: ScenarioDocument): Scenario {
  const workload = { ...scenario.workload };
  for (const key of ['initWork', 'finalWork', 'spread'] as const) {
    if (valueAt(data, ['workload', key]) === undefined) workload[key] = 0;
  }
  if (scenario.timeUnit && valueAt(data, ['workload', 'traceOptions', 'timeScale']) === undefined) {
    workload.traceOptions = logOptionsSchema.parse({
      ...workload.traceOptions,
      timeScale: unitsPerSecond(scenario),
    });
  }
  return { ...scenario, workload };
}

async function resolveLog(
  file: string,
  scenario: Scenario,
  { processors }: Machine,
  resources: Resources,
): Promise<Resolved & { jobs: JobList; log: LogFacts }> {
  const { jobsOfLog } = await import('../../workload/log/read-log.js');
  const { traceOptions } = scenario.workload;
  const { format, jobs, summary, notes } = await jobsOfLog(file, traceOptions, processors, resources);
  const [{ bandwidth }] = classesOf(scenario.workload);
  const log = { ...summary, offeredLoad: loadOfJobs(jobs, scenario.workload, processors) };
  return {
    scenario,
    jobs: bandwidth > 0 ? { ...jobs, bandwidth: new Float64Array(jobs.count).fill(bandwidth) } : jobs,
    log,
    notes,
    warnings: [...skippedJobs(log), ...ignoredOptions(format, traceOptions)],
  };
}

function expectedSpanOf(
  scenario: Scenario,
  { processors }: Machine,
  jobs?: JobList,
): Workload['expectedSpan'] {
  const { workload, run, coordination } = scenario;
  const serialTime =
    workload.initWork + workload.finalWork + coordination.latency + coordination.decisionTime;
  if (!jobs) return { from: 0, to: (run.warmup + run.jobs) / arrivalRate(workload, processors) + serialTime };
  const limit = bandwidthLimitOf(scenario);
  let lastEnd = 0;
  let allDone = 0;
  for (let job = 0; job < jobs.count; job++) {
    lastEnd = Math.max(lastEnd, jobs.arrival[job] + serialTime + jobs.work[job] / jobs.parallelism[job]);
    const memoryTime = (jobs.work[job] * (jobs.bandwidth?.[job] ?? 0)) / limit;
    allDone = Math.max(allDone, jobs.arrival[job]) + Math.max(jobs.work[job] / processors, memoryTime);
  }
  return { from: jobs.arrival[0], to: Math.max(lastEnd, allDone) };
}
