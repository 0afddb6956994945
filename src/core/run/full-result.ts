/** What a user may ask of a run that takes further runs to find out. */
import type { RunResult } from '../statistics/result.js';
import type { Cost } from './cost.js';
import type { RunOptions } from './options.js';

export interface FullOptions extends RunOptions {
  /** Also measures what coordination adds to the mean response time. `workers` is then the number of runs at a time. */
  cost?: boolean;
}

export interface FullResult extends RunResult {
  /** Only there if it was asked for. */
  cost?: Cost;
}
