import type { Scenario } from '../schema/scenario.js';
import { hasFreshJobs } from './estimator.js';

/** Every job of a list or a log is measured, so a replication's measured time is its makespan. */
export function makespanOf(scenario: Scenario, measuredTime: number, replications = 1): number | null {
  return hasFreshJobs(scenario) ? null : measuredTime / replications;
}
