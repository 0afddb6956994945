import { decimalExponent, log, pow } from '../../kernel/math.js';
import type { Scenario } from '../../schema/scenario.js';
import { LIMITS } from '../../support/limits.js';
import { sum } from '../../support/sum.js';
import type { Warning } from '../../support/warning.js';
import { plural } from '../../support/words.js';
import { arrivalRate, classesOf, type JobClass } from '../../workload/classes.js';
import { type ScenarioDocument, valueAt } from '../document.js';
import type { Resolved } from './step.js';

/** The schema's defaults serve a machine that holds up to this many jobs at once. */
const SMALL_MACHINE_JOBS = 128;

/** These three are multiples of the jobs that the machine holds. */
const DEFAULT_WARMUP = 10;
const DEFAULT_JOBS = 30;
const LEAST_WARMUP = 3;

/** Lengthens the default run on a large machine, and warns of a warm-up that cannot fill it. */
export function resolveRunLength(
  written: Scenario,
  processors: number,
  document: ScenarioDocument,
): Omit<Resolved, 'notes'> {
  const { workload } = written;
  if (workload.jobs || workload.trace) return { scenario: written, warnings: [] };

  const held = jobsHeld(written, processors);
  const run = { ...written.run };
  const isDefault = (key: string): boolean => valueAt(document.data, ['run', key]) === undefined;
  if (held > SMALL_MACHINE_JOBS) {
    if (isDefault('warmup')) run.warmup = roundedJobs(DEFAULT_WARMUP * held);
    if (isDefault('jobs')) run.jobs = roundedJobs(Math.max(run.jobs, DEFAULT_JOBS * held));
  }
  const scenario = { ...written, run };
  return { scenario, warnings: coldStartWarnings(scenario, processors) };
}

/** A run can show that more is needed than a scenario foretells: the jobs in its system, and those to settle its queues. */
export function coldStartWarnings(
  scenario: Scenario,
  processors: number,
  { jobsInSystem, settlingJobs } = { jobsInSystem: 0, settlingJobs: 0 },
): Warning[] {
  const { run, workload } = scenario;
  const filling = Math.max(jobsInSystem, jobsHeld(scenario, processors) * Math.min(1, workload.load));
  if (run.warmup >= Math.floor(Math.max(LEAST_WARMUP * filling, settlingJobs))) return [];
  const needed = roundedJobs(Math.max(DEFAULT_WARMUP * filling, 2 * settlingJobs));
  const state =
    settlingJobs > LEAST_WARMUP * filling ? 'queues are still building up' : 'the machine is still filling';
  const cause = `${state} after a warm-up of ${plural(run.warmup, 'job')}, so response times come out too low`;
  return [{ code: 'too-short', message: `${cause}; set run.warmup to at least ${needed}` }];
}

/** Rounds up to two significant digits, within the limit. */
export function roundedJobs(jobs: number): number {
  const step = pow(10, Math.max(0, decimalExponent(jobs) - 1));
  return Math.min(LIMITS.jobs, step * Math.ceil(jobs / step));
}

/** The jobs that arrive, at full load, in the time that a unit of work stays in an idle machine. */
function jobsHeld({ workload }: Scenario, processors: number): number {
  const classes = classesOf(workload);
  const workOf = ({ share, threadWork, meanParallelism }: JobClass): number =>
    share * threadWork * meanParallelism;
  const paraTime = sum(classes.map((own) => workOf(own) * paraTimeOf(own))) / sum(classes.map(workOf));
  return (
    arrivalRate({ ...workload, load: 1 }, processors) * (workload.initWork + paraTime + workload.finalWork)
  );
}

/** The mean length of PARA with each job weighted by its work, since long jobs are what fills a machine slowly. */
function paraTimeOf({ kind, threadWork, meanParallelism, workCv }: JobClass): number {
  // Uncorrelated work may fall to a single thread. This is about E[work² / d] / E[work] for a geometric d.
  const stretch = kind === 'uncorrelated' ? 2 * Math.max(1, log(meanParallelism)) : 1;
  return threadWork * stretch * (1 + workCv ** 2);
}
