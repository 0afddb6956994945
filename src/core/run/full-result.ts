/** What a user may ask of a run that takes further runs to find out. */
import type { JobRecord, RunResult } from '../statistics/result.js';
import type { Cost } from './cost.js';
import type { Explanation } from './explain.js';
import type { RunOptions } from './options.js';
import type { PrecisionOptions } from './precision.js';

export interface FullOptions extends RunOptions {
  /** Also measures what coordination adds to the mean response time. `workers` is then the number of runs at a time. */
  cost?: boolean;
  /** Also tells one job's story. It is a job's number, `'JOB:REPLICATION'` or `'slowest'`. */
  explain?: number | string;
}

export interface FullResult extends RunResult {
  /** These two are only there if they were asked for. */
  cost?: Cost;
  /** Null if the run saturated before the job had ended. */
  explanation?: Explanation | null;
}

/** The same listeners, and one more for the jobs. */
export function withJobListener(
  listenersFor: PrecisionOptions['listenersFor'],
  listener: (job: JobRecord) => void,
): PrecisionOptions['listenersFor'] {
  return async (plan) => {
    const { onJob, watcher } = (await listenersFor?.(plan)) ?? {};
    return {
      watcher,
      onJob(job) {
        listener(job);
        onJob?.(job);
      },
    };
  };
}
