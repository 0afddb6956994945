import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { positive, text, whole, word } from './fields.js';

const columns = z.strictObject({
  arrival: text().optional().describe('The heading of the arrival times.'),
  parallelism: text().optional().describe('The heading of the processor counts.'),
  work: text().optional().describe('The heading of the total work.'),
  runTime: text().optional().describe('The heading of the run times, in place of `work`.'),
  start: text().optional().describe('The heading of the start times. With `end`, in place of `runTime`.'),
  end: text().optional().describe('The heading of the end times.'),
  requestedTime: text().optional().describe('The heading of the time limits, which backfilling plans with.'),
  bandwidth: text().optional().describe("The heading of the memory traffic of one of a job's threads."),
  id: text().optional().describe('The heading of the job numbers, which show job steps and repeated rows.'),
});

export const logOptionsSchema = z.strictObject({
  timeScale: positive(1e9)
    .default(1)
    .describe(
      'How many units a second of the log lasts. With a `timeUnit`, the default keeps the true times.',
    ),
  firstJob: whole(0, LIMITS.jobs)
    .default(0)
    .describe('The first job to run. Usable jobs count from 0, in arrival order.'),
  maxJobs: whole(1, LIMITS.jobs).optional().describe('The most jobs to take, from `firstJob` on.'),
  load: positive(100).optional().describe('Stretches or squeezes the arrivals so that they offer this load.'),
  oversize: word('error', 'clamp', 'skip')
    .default('error')
    .describe('What to do with a job larger than the machine. `clamp` keeps its work.'),
  format: word('swf', 'csv').optional().describe("The log's format. If it is left out, the content tells."),
  columns: columns.optional().describe('CSV: the columns to read, where their headings are not usual ones.'),
  decimal: word('point', 'comma').optional().describe('CSV: the decimal mark, where the values leave doubt.'),
  dateOrder: word('day-first', 'month-first')
    .optional()
    .describe('CSV: how to read a date such as 01/02/2024, where the values leave doubt.'),
});

export type LogOptions = z.output<typeof logOptionsSchema>;
