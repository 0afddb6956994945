import { logOptionsSchema } from '../../../../dist/src/core/schema/log.js';
import { jobsOfLog, loggedMachine } from '../../../../dist/src/core/workload/log/read-log.js';
import { nodePlatform } from '../../../../dist/src/shell/node-platform.js';

export function readLog(file, options = {}, processors = 1000) {
  return jobsOfLog(file, logOptionsSchema.parse(options), processors, nodePlatform);
}

export const machineOfLog = (file) => loggedMachine(file, nodePlatform);

/** A trace's jobs as [arrival, parallelism, work]. */
export function rowsOf({ jobs }) {
  return Array.from(jobs.arrival, (arrival, job) => [arrival, jobs.parallelism[job], jobs.work[job]]);
}

export function swfLine({ id = 1, submit = 0, runTime = 10, allocated = 1, requested = -1, status = 1 }) {
  return `${id} ${submit} -1 ${runTime} ${allocated} -1 -1 ${requested} -1 -1 ${status} -1 -1 -1 -1 -1 -1 -1`;
}

export function swfOf(...jobs) {
  return `${jobs.map((job, index) => swfLine({ id: index + 1, ...job })).join('\n')}\n`;
}
