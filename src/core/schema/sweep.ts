import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { positive, text, whole, word } from './fields.js';

const keysAndValues = z.record(z.string(), z.unknown());

export const untilSchema = z.strictObject({
  halfWidth: positive(1).describe(
    "The wanted half-width of the 90% interval, as a part of the point's mean.",
  ),
  maxReplications: whole(2, LIMITS.replications).default(100).describe('No point gets more than this.'),
});

const scale = word('linear', 'log');

const chart = z.strictObject({
  title: text().optional().describe("The chart's title. The metric's name if left out."),
  xLabel: text().optional().describe("The label of the x axis. The swept key's name if left out."),
  yLabel: text().optional().describe("The label of the y axis. The metric's name and unit if left out."),
  xScale: scale.optional().describe('The scale of the x axis. Chosen from the values if left out.'),
  yScale: scale.optional().describe('The scale of the y axis. Chosen from the values if left out.'),
});

/** The swept keys and their values are checked point by point, as parts of whole scenarios. */
export const sweepSchema = z
  .object({
    variants: z
      .record(z.string(), keysAndValues.nullable().describe('The scenario keys that this variant sets.'))
      .optional()
      .describe('Named groups of values that change together. They are crossed with the swept keys.'),
    until: untilSchema
      .optional()
      .describe('Adds replications to each point until its interval is narrow enough.'),
    compare: text()
      .optional()
      .describe(
        'The swept key whose values are compared, or `variants` or `policy`. The others are conditions.',
      ),
    chart: chart.optional().describe('How the main chart is labelled and scaled.'),
  })
  .catchall(
    z
      .union([z.array(z.unknown()).min(1), keysAndValues], { error: 'expected a list of values' })
      .describe('The values that a scenario key, such as `system.poolSize`, takes in turn.'),
  );

export type Until = z.output<typeof untilSchema>;
export type ChartSettings = z.output<typeof chart>;
export type SweepSettings = Pick<z.output<typeof sweepSchema>, 'until' | 'compare' | 'chart'>;
