import * as z from 'zod';
import { messageOf } from '../support/errors.js';
import { LIMITS, PROTOCOL_LIMITS } from '../support/limits.js';
import { DataCopier } from '../support/plain-data.js';
import { duration, flag, number, numberOrWord, period, positive, section, whole, word } from './fields.js';

export const HOME_RULES = [
  'least-loaded',
  'least-claimed',
  'fewest-jobs',
  'two-choices',
  'random',
  'round-robin',
  'best-fit',
] as const;

/** Params are stored and sent as JSON, so anything else would reach a sweep's runs changed. */
function checkPlain(params: Record<string, unknown>, context: z.RefinementCtx): void {
  const copier = new DataCopier(PROTOCOL_LIMITS.messageSize, PROTOCOL_LIMITS.nesting, (cause) => {
    throw new Error(`has ${cause}`);
  });
  for (const [name, value] of Object.entries(params)) {
    try {
      copier.copy(value);
    } catch (error) {
      context.addIssue({ code: 'custom', path: [name], message: messageOf(error) });
      return;
    }
  }
}

export const policySchema = section({
  home: word(...HOME_RULES)
    .default('least-loaded')
    .describe(
      "How a job's home pool is chosen. `least-claimed` also counts the threads that jobs in INIT will want.",
    ),
  ties: word('lowest', 'random')
    .default('lowest')
    .describe('Which of several equally good pools is chosen: the lowest-numbered, or one drawn at random.'),
  admission: word('immediate', 'when-idle', 'fcfs', 'easy')
    .default('immediate')
    .describe(
      'When a job may start: at once, when a pool has an idle processor, or when it can have a processor for every thread, without (`fcfs`) or with (`easy`) backfilling.',
    ),
  spanning: numberOrWord(number(0, 1e6), 'none', 'unlimited')
    .default(0.8)
    .describe(
      'How freely a job spans pools (F). A job that asks for d threads may use round(F × d / p) pools of size p.',
    ),
  spanTo: word('least-loaded', 'nearest')
    .default('least-loaded')
    .describe('Which other pools a job spans to first. `nearest` needs a topology with distances.'),
  minParallelism: number(0, 1)
    .default(0.5)
    .describe(
      'The least part of its threads that a job gets on a busy machine (G). With 1, it always gets them all.',
    ),
  timeSlice: numberOrWord(period(), 'none')
    .default(10)
    .describe('How long a thread keeps a processor while others wait (T). With `none`, it runs to its end.'),
  inPool: word('round-robin', 'per-processor', 'gang', 'fluid')
    .default('round-robin')
    .describe(
      "How a pool's threads share its processors. `fluid` plays no single slices, so long jobs cost no more to simulate than short ones.",
    ),
  perProcessor: section({
    stealFrom: whole(1, 1e6).default(1).describe('The shortest queue that an idle processor steals from.'),
  }).describe('Parameters of `inPool: per-processor`.'),
  gang: section({
    alignCost: duration().default(0.05).describe("Added to each dispatch of a spanning job's thread."),
  }).describe('Parameters of `inPool: gang`.'),
  dynamicParallelism: flag().default(false).describe("Lets a running job's thread count follow the load."),
  processControl: section({
    interval: period().default(20).describe('Time between two reviews of the thread counts.'),
  }).describe('Parameters of `dynamicParallelism`.'),
  resizePools: flag().default(false).describe('Lets pools split and merge as the workload changes.'),
  resizing: section({
    interval: period().default(1000).describe('Time between two reviews of the pool sizes.'),
    recentJobs: whole(1, 1e6).default(100).describe('How many of the latest jobs a review looks at.'),
    sizeFactor: positive(1e6)
      .default(1.5)
      .describe("The wanted pool size, as a multiple of those jobs' mean parallelism."),
    hysteresis: number(0, 100)
      .default(0.2)
      .describe('How far past the break-even size a pool must be to change.'),
    minSize: whole(1, LIMITS.processors).default(5).describe('No split makes a smaller pool.'),
    maxSize: whole(1, LIMITS.processors).default(128).describe('No merge makes a larger pool.'),
  }).describe('Parameters of `resizePools`.'),
  balancer: word('none', 'steal', 'push', 'central')
    .default('none')
    .describe(
      'How waiting threads move to other pools: never, when an idle pool asks, when a crowded one offers, or when the coordinator orders it.',
    ),
  balancing: section({
    interval: period()
      .default(10)
      .describe('Time after which a pool tries again, or the coordinator looks again.'),
    partner: word('random', 'nearest')
      .default('random')
      .describe('Whom a pool asks or offers to: any other pool, or the nearest first.'),
  }).describe('Parameters of `balancer`.'),
  params: z
    .record(z.string(), z.unknown())
    .superRefine(checkPlain)
    .optional()
    .describe("Plain JSON values of your own, which your policy module's default function receives."),
});

export type PolicySettings = z.output<typeof policySchema>;
