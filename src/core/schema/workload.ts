import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { duration, filePath, number, period, positive, section, text, time, whole, word } from './fields.js';
import { logOptionsSchema } from './log.js';

const kind = word('correlated', 'uncorrelated');
const meanParallelism = number(1, LIMITS.processors);
const coefficientOfVariation = number(0, 100);
const bandwidth = number(0, LIMITS.bandwidth);

const listedJob = z.strictObject({
  arrival: duration().describe('When the job arrives.'),
  parallelism: whole(1, Number.MAX_SAFE_INTEGER).describe('The threads that the job asks for (d).'),
  work: time(0, 1e15).optional().describe("PARA's total work. `threadWork` × `parallelism` if left out."),
  requestedTime: duration().optional().describe('The run time that backfilling expects of the job.'),
  bandwidth: bandwidth.optional().describe("Replaces its class's `bandwidth`, or the workload's."),
  class: text().optional().describe("The name of the job's class. The first class if left out."),
});

const jobClass = z.strictObject({
  name: text().describe('The name under which results are given.'),
  share: positive(1e9).default(1).describe("The class's part of the arrivals, relative to the other shares."),
  kind: kind.optional().describe('Replaces `workload.kind`.'),
  meanParallelism: meanParallelism.optional().describe('Replaces `workload.meanParallelism`.'),
  threadWork: period().optional().describe('Replaces `workload.threadWork`.'),
  workCv: coefficientOfVariation.optional().describe('Replaces `workload.workCv`.'),
  bandwidth: bandwidth.optional().describe('Replaces `workload.bandwidth`.'),
  pools: z.array(whole(0, LIMITS.processors)).min(1).optional().describe('The only pools that it may use.'),
});

const io = z.strictObject({
  every: period().default(20).describe('Mean work between two waits for I/O.'),
  duration: period().default(5).describe('Mean length of a wait.'),
  distribution: word('exponential', 'fixed').default('exponential').describe('How both lengths vary.'),
});

export const workloadSchema = section({
  kind: kind.default('correlated').describe("Whether a job's work grows with its parallelism."),
  load: positive(100)
    .default(0.6)
    .describe('The part of the machine that the jobs would keep busy if there were no overheads (L).'),
  meanParallelism: meanParallelism
    .default(20)
    .describe('The mean number of threads that a job asks for (D). It may be at most (P + 1) / 2.'),
  initWork: duration()
    .default(10)
    .describe('The work of the INIT phase, which 0 skips. For a log, the default is 0.'),
  threadWork: period().default(100).describe('The parallel work for each thread that a job asks for.'),
  finalWork: duration()
    .default(10)
    .describe('The work of the FINAL phase, which 0 skips. For a log, the default is 0.'),
  spread: duration()
    .default(10)
    .describe("A thread's work varies uniformly by up to this, either way. For a log, the default is 0."),
  workCv: coefficientOfVariation
    .default(0)
    .describe(
      "Multiplies each generated job's PARA work by a draw with mean 1 and this coefficient of variation.",
    ),
  workShape: word('lognormal', 'hyperexponential', 'gamma')
    .default('lognormal')
    .describe('The distribution of that draw. `hyperexponential` needs a `workCv` of at least 1.'),
  arrivalCv: coefficientOfVariation
    .default(1)
    .describe(
      'The coefficient of variation of the times between arrivals: 0 is regular, 1 Poisson, more is bursty.',
    ),
  bandwidth: bandwidth
    .optional()
    .describe(
      'The memory traffic of one PARA thread that runs alone, in the unit of `system.bandwidth`. 0 if left out.',
    ),
  jobs: z.array(listedJob).min(1).optional().describe('A list of jobs to run in place of generated ones.'),
  trace: filePath().optional().describe('A job log to run in place of generated jobs: SWF or CSV.'),
  traceOptions: logOptionsSchema.optional().describe('How the log is read.'),
  classes: z.array(jobClass).min(1).max(LIMITS.classes).optional().describe('A mix of named job classes.'),
  io: io.optional().describe('Makes threads block for I/O.'),
  phases: whole(1, LIMITS.phases).default(1).describe('Cuts PARA into this many phases, with barriers.'),
});

export type WorkloadSettings = z.output<typeof workloadSchema>;
