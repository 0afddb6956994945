import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { duration, flag, period, positive, section, whole, word } from './fields.js';

const MOST_COORDINATORS = 4096;

export const coordinationSchema = section({
  latency: duration().default(0).describe('Time that a message takes between a pool and the coordinator.'),
  poolLatency: period()
    .optional()
    .describe('Time that a message takes between two pools. If left out, `coordination.latency`.'),
  decisionTime: duration()
    .default(0)
    .describe('Time that the coordinator takes for a home or fork decision.'),
  messageTime: duration().default(0).describe('Time that a coordinator takes to read one message.'),
  loadInterval: duration()
    .default(0)
    .describe("Time between a pool's load reports. With 0, it reports every change."),
  countInFlight: flag().default(true).describe('Adds to a reported load the threads sent since the report.'),
  coordinators: whole(1, MOST_COORDINATORS).default(1).describe('How many coordinators place jobs (C).'),
  structure: word('shared', 'partitioned', 'tree')
    .default('shared')
    .describe(
      'Every coordinator uses every pool, or each has its own group, or a root also picks the group.',
    ),
  arrivalShares: z
    .array(positive(1e9))
    .min(1)
    .max(MOST_COORDINATORS)
    .optional()
    .describe(
      "A weight for each coordinator, by which a job's is drawn. If left out, they take jobs in turn.",
    ),
  information: word('reports', 'probes', 'tokens', 'protocol')
    .default('reports')
    .describe(
      'How a coordinator learns the loads: pools report them, it asks a few, light pools leave tokens, or your own protocol tells it.',
    ),
  probes: whole(1, LIMITS.processors)
    .optional()
    .describe('The pools asked before each decision. If left out, twice as many as the job may use.'),
  probeTimeout: period()
    .optional()
    .describe(
      'Time after which a decision goes ahead with the answers that it has. If left out, it waits for all.',
    ),
  root: section({
    latency: duration()
      .optional()
      .describe(
        'Time that a message takes between the root and a coordinator. If left out, `coordination.latency`.',
      ),
    decisionTime: duration()
      .optional()
      .describe('Time that the root takes to pick a group. If left out, `coordination.decisionTime`.'),
    summaryInterval: period().default(10).describe("Time between two summaries of a group's load."),
  }).describe('Parameters of `structure: tree`.'),
});
