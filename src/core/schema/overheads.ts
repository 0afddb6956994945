import type * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { duration, number, positive, section, time, whole, word } from './fields.js';

export const overheadsSchema = section({
  model: word('auto', 'linear', 'distance', 'none')
    .default('auto')
    .describe(
      "What slows PARA work. `auto` is `distance` where distances are known, else the paper's `linear`. `none` removes every overhead.",
    ),
  threshold: whole(0, LIMITS.processors)
    .default(10)
    .describe('Pools up to this size (p0) have no in-pool or run queue overhead.'),
  inPool: number(0, 100)
    .default(0.005)
    .describe('The slowdown for each processor of a pool past the threshold (W).'),
  inPoolShape: word('linear', 'step', 'power')
    .default('linear')
    .describe('How that slowdown grows with the pool.'),
  stepSize: whole(1, LIMITS.processors).default(10).describe('Processors in each step of the `step` shape.'),
  exponent: positive(4).default(1.5).describe('The exponent of the `power` shape.'),
  spanning: number(0, 100)
    .default(0.01)
    .describe('The slowdown for each processor of each extra pool that a job spans (S).'),
  memoryShare: number(0, 100)
    .default(0.3)
    .describe('The slowdown of PARA work at twice the local distance, in the `distance` model.'),
  cacheShare: number(0, 100)
    .default(0)
    .describe("The slowdown of PARA work when no two of a job's threads share an L3 cache."),
  runQueue: time(0, 1000)
    .default(0.003)
    .describe('The cost of a dispatch for each processor past the threshold (r).'),
  cacheLoad: duration().default(0.005).describe('The cost of loading the cache at a dispatch (c).'),
  sameJobFraction: number(0, 1)
    .default(0.25)
    .describe('The part of `cacheLoad` that is paid if the processor last ran the same job (t).'),
  move: number(0, 100)
    .optional()
    .describe(
      "The slowdown of a moved thread's remaining work. By default it is what one more pool costs a spanning job.",
    ),
  moveCost: duration().default(0).describe('Work that is added to a thread when it moves.'),
});

export type OverheadSettings = z.output<typeof overheadsSchema>;
