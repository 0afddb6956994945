/** Turns a log into the jobs of one run: its range, fitted to the machine, on the run's clock. */

import { MAX_TIME } from '../../kernel/ticks.js';
import type { LogOptions } from '../../schema/log.js';
import { InputError, SettingError } from '../../support/errors.js';
import { formatNumber, plural } from '../../support/words.js';
import type { JobList, ReadLog } from '../job-list.js';
import type { JobLog } from './job-log.js';

const OPTIONS = 'workload.traceOptions';

export function selectJobs(log: JobLog, options: LogOptions, processors: number, file: string): ReadLog {
  const { line, arrival, parallelism, work, requestedTime } = log.jobs;
  const skipped = { ...log.skipped };
  const notes = [...log.notes];

  const inRange = rangeOf(line.length, options);
  if (inRange.length < line.length) skipped['outside the range'] = line.length - inRange.length;

  const oversized = inRange.filter((job) => parallelism[job] > processors);
  const chosen =
    options.oversize === 'skip' ? inRange.filter((job) => parallelism[job] <= processors) : inRange;
  if (oversized.length > 0) {
    if (options.oversize === 'error' || chosen.length === 0) throw tooLarge(log, oversized, processors, file);
    if (options.oversize === 'skip') skipped['larger than the machine'] = oversized.length;
    else
      notes.push(
        `Clamped ${plural(oversized.length, 'job')} to ${plural(processors, 'processor')}, with the same work.`,
      );
  }

  const count = chosen.length;
  const start = arrival[chosen[0]];
  const jobs: JobList = {
    count,
    arrival: new Float64Array(count).map((_, job) => (arrival[chosen[job]] - start) * options.timeScale),
    parallelism: new Int32Array(count).map((_, job) => Math.min(parallelism[chosen[job]], processors)),
    work: new Float64Array(count).map((_, job) => work[chosen[job]] * options.timeScale),
    estimate: new Float64Array(count).map((_, job) => requestedTime[chosen[job]] * options.timeScale),
  };
  const totalWork = jobs.work.reduce((sum, jobWork) => sum + jobWork, 0);
  if (options.load !== undefined) notes.push(rescaleArrivals(jobs, totalWork / processors, options.load));

  // Written so that it also catches a time that has overflowed to NaN.
  const late = jobs.arrival.findIndex(
    (time, job) => !(time + jobs.work[job] / jobs.parallelism[job] <= MAX_TIME),
  );
  if (late >= 0) {
    throw new InputError(
      `${file}:${line[chosen[late]]}: this job would end after the latest time, ${formatNumber(MAX_TIME)} units ` +
        `from the first arrival; lower ${OPTIONS}.timeScale, or take a range of the jobs`,
    );
  }
  const lines = Object.values(skipped).reduce((sum, skips) => sum + skips, count);
  const all = log.bandwidths;
  const bandwidths = all && { ...all, values: Float64Array.from(chosen, (job) => all.values[job]) };
  return {
    format: log.format,
    jobs,
    bandwidths,
    summary: { lines, usedJobs: count, skipped, totalWork },
    notes,
  };
}

function rangeOf(usableJobs: number, { firstJob, maxJobs = usableJobs }: LogOptions): Int32Array {
  if (firstJob >= usableJobs) {
    const reason = `is ${firstJob}, but the log has only ${plural(usableJobs, 'usable job')}, counted from 0`;
    throw new SettingError(`${OPTIONS}.firstJob`, reason);
  }
  return new Int32Array(Math.min(maxJobs, usableJobs - firstJob)).map((_, index) => firstJob + index);
}

function tooLarge(log: JobLog, oversized: Int32Array, processors: number, file: string): InputError {
  const { line, parallelism } = log.jobs;
  const [first] = oversized;
  const enough = oversized.reduce(
    (most, job) => Math.max(most, parallelism[job]),
    log.machine.statedProcessors ?? 0,
  );
  return new InputError(
    `${file}:${line[first]}: this job has ${plural(parallelism[first], 'processor')} and the machine only ` +
      `${formatNumber(processors)} (too large: ${plural(oversized.length, 'job')}). Set ${OPTIONS}.oversize ` +
      `to clamp or skip, or use a machine that fits the log (system.processors: ${enough})`,
  );
}

/** The load is the time that the work would keep the whole machine busy, over the span of the arrivals. */
function rescaleArrivals({ arrival, count }: JobList, busyTime: number, load: number): string {
  const span = arrival[count - 1];
  if (span === 0) {
    throw new SettingError(`${OPTIONS}.load`, 'cannot be reached, since all the jobs arrive at once');
  }
  const ownLoad = busyTime / span;
  for (let job = 0; job < count; job++) arrival[job] *= ownLoad / load;
  return `Arrivals were rescaled from a load of ${Number(ownLoad.toPrecision(3))} to ${load}.`;
}
