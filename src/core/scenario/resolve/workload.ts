import { toTicks } from '../../kernel/ticks.js';
import { bandwidthLimitOf } from '../../model/parameters.js';
import { logOptionsSchema } from '../../schema/log.js';
import type { Scenario } from '../../schema/scenario.js';
import type { Resources } from '../../support/resources.js';
import { plural, quote } from '../../support/words.js';
import type { Machine } from '../../topology/machine.js';
import { arrivalRate, classesOf, type JobClass } from '../../workload/classes.js';
import type { BandwidthColumn, JobList, LogFacts, ReadLog } from '../../workload/job-list.js';
import { listJobs } from '../../workload/listed-jobs.js';
import {
  addedWork,
  ignoredOptions,
  KEYS_THAT_ADD_WORK,
  skippedJobs,
} from '../../workload/log/log-warnings.js';
import { loadOfJobs } from '../../workload/overload.js';
import { drawsBandwidth } from '../../workload/traffic.js';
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
  /** The log has a column that gives jobs their own bandwidth. */
  hasBandwidthColumn?: boolean;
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
  const source: Resolved & Pick<Workload, 'jobs' | 'log' | 'hasBandwidthColumn'> = settings.trace
    ? await resolveLog(settings.trace, withLogDefaults(written, document), machine, document.source.platform)
    : {
        scenario: written,
        jobs: settings.jobs && listJobs(settings.jobs, settings),
        notes: [],
        warnings: [],
      };
  const { jobs } = source;
  const { scenario, notes } = withMeasuredBandwidth(source.scenario, machine, jobs);
  const expectedSpan = expectedSpanOf(scenario, machine, jobs);
  checkTimes(scenario, expectedSpan);
  return {
    ...source,
    scenario,
    notes: [...source.notes, ...notes],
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
  for (const key of KEYS_THAT_ADD_WORK) {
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
  machine: Machine,
  resources: Resources,
): Promise<Resolved & Pick<Workload, 'jobs' | 'log' | 'hasBandwidthColumn'>> {
  const { jobsOfLog } = await import('../../workload/log/read-log.js');
  const { workload, system } = scenario;
  const { processors } = machine;
  const read = await jobsOfLog(file, workload.traceOptions, processors, resources);
  const log = { ...read.summary, offeredLoad: loadOfJobs(read.jobs, workload, processors) };
  const column = remarksOn(read.bandwidths, scenario, (system.bandwidth ?? machine.bandwidth) !== undefined);
  const added = addedWork(workload, read.jobs);
  return {
    scenario,
    jobs: withBandwidths(read, workload.bandwidth),
    log,
    hasBandwidthColumn: read.bandwidths !== undefined,
    notes: [...read.notes, ...column.notes, ...added.notes],
    warnings: [
      ...skippedJobs(log),
      ...ignoredOptions(read.format, workload.traceOptions),
      ...column.warnings,
      ...added.warnings,
    ],
  };
}

/** A job for which the log gives no bandwidth has the workload's. */
function withBandwidths({ jobs, bandwidths }: ReadLog, usual = 0): JobList {
  if (bandwidths) return { ...jobs, bandwidth: bandwidths.values.map((own) => (own >= 0 ? own : usual)) };
  return usual > 0 ? { ...jobs, bandwidth: new Float64Array(jobs.count).fill(usual) } : jobs;
}

/** Says what becomes of a log's column of bandwidths. Refuses one that is needed and cannot be read. */
function remarksOn(
  column: BandwidthColumn | undefined,
  { workload }: Scenario,
  hasLimit: boolean,
): Omit<Resolved, 'scenario'> {
  if (!column) return { notes: [], warnings: [] };
  const name = `log's column ${quote(column.heading)}`;
  if (!hasLimit) return { notes: [`The ${name} has no effect without system.bandwidth.`], warnings: [] };
  if (column.fault) throw column.fault;
  const gaps = column.values.filter(Number.isNaN).length;
  const isReplaced = workload.bandwidth !== undefined && gaps === 0;
  const message = `workload.bandwidth has no effect when the ${name} gives every job its own`;
  return {
    notes: [
      `The ${name} is read as what one thread draws, in the unit of system.bandwidth.`,
      ...(gaps > 0
        ? [`It is empty for ${plural(gaps, 'job')}, so ${workload.bandwidth ?? 0} is used there.`]
        : []),
    ],
    warnings: isReplaced ? [{ code: 'ignored-key', message }] : [],
  };
}

/** It is filled in only where jobs draw on it, so that any other scenario keeps the identity of its stored runs. */
function withMeasuredBandwidth(
  scenario: Scenario,
  { bandwidth }: Machine,
  jobs?: JobList,
): Omit<Resolved, 'warnings'> {
  const { system, workload } = scenario;
  if (!bandwidth || system.bandwidth !== undefined || !drawsBandwidth(workload, jobs))
    return { scenario, notes: [] };
  return {
    scenario: { ...scenario, system: { ...system, bandwidth } },
    notes: [`system.bandwidth defaults to ${bandwidth} GB/s, the sum of the nodes' own in system.distances.`],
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
  const limit = bandwidthLimitOf(scenario, jobs);
  let lastEnd = 0;
  let allDone = 0;
  for (let job = 0; job < jobs.count; job++) {
    lastEnd = Math.max(lastEnd, jobs.arrival[job] + serialTime + jobs.work[job] / jobs.parallelism[job]);
    const memoryTime = (jobs.work[job] * (jobs.bandwidth?.[job] ?? 0)) / limit;
    allDone = Math.max(allDone, jobs.arrival[job]) + Math.max(jobs.work[job] / processors, memoryTime);
  }
  return { from: jobs.arrival[0], to: Math.max(lastEnd, allDone) };
}
