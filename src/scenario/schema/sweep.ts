import * as z from 'zod';
import { LIMITS } from '../../support/limits.js';
import { positive, whole } from './fields.js';

const keysAndValues = z.record(z.string(), z.unknown());

const until = z.strictObject({
  halfWidth: positive(1).describe(
    "The wanted half-width of the 90% interval, as a part of the point's mean.",
  ),
  maxReplications: whole(2, LIMITS.replications).default(100).describe('No point gets more than this.'),
});

/** The swept keys and their values are checked point by point, as parts of whole scenarios. */
export const sweepSchema = z
  .object({
    variants: z
      .record(z.string(), keysAndValues.nullable().describe('The scenario keys that this variant sets.'))
      .optional()
      .describe('Named groups of values that change together. They are crossed with the swept keys.'),
    until: until.optional().describe('Adds replications to each point until its interval is narrow enough.'),
  })
  .catchall(
    z
      .union([z.array(z.unknown()).min(1), keysAndValues], { error: 'expected a list of values' })
      .describe('The values that a scenario key, such as `system.poolSize`, takes in turn.'),
  );

export type Until = z.output<typeof until>;
