import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { coordinationSchema } from './coordination.js';
import { faultsSchema } from './faults.js';
import { positive, section, text, whole, word } from './fields.js';
import { overheadsSchema } from './overheads.js';
import { policySchema } from './policy.js';
import { sweepSchema } from './sweep.js';
import { systemSchema } from './system.js';
import { workloadSchema } from './workload.js';

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe('Tells editors where the JSON Schema is. Ignored.'),
  name: text().optional().describe("A title for results. The file's name if left out."),
  timeUnit: word('s', 'ms', 'us')
    .optional()
    .describe('What a unit of time is. With it, any time may be written as `4ms` or `2h`.'),
  system: systemSchema.describe('The machine and its pools.'),
  workload: workloadSchema.describe('The jobs.'),
  policy: policySchema.describe('Placement and scheduling.'),
  overheads: overheadsSchema.describe('What slows a job down.'),
  coordination: coordinationSchema.describe('What placement costs. Free by default, as in the paper.'),
  faults: faultsSchema.describe('What goes wrong. Nothing does by default.'),
  run: section({
    seed: whole(0, Number.MAX_SAFE_INTEGER).default(1).describe('Decides every random draw.'),
    jobs: whole(1, LIMITS.jobs)
      .default(10_000)
      .describe('Generated jobs to measure. The default grows on a large machine.'),
    warmup: whole(0, LIMITS.jobs)
      .default(500)
      .describe('Generated jobs to run before those. This default grows on a large machine too.'),
    replications: whole(1, LIMITS.replications).default(1).describe('Independent repeats of the run.'),
    precision: positive(0.5)
      .optional()
      .describe(
        'Lengthens the run until the half-width of the 90% interval is at most this part of the mean.',
      ),
  }).describe('How long to run.'),
  sweep: sweepSchema.optional().describe('The points that `numapool sweep` runs.'),
});

/** A checked scenario with every default filled in. It is plain data, and reads back as itself. */
export type Scenario = Omit<z.output<typeof scenarioSchema>, '$schema' | 'name'> & { name: string };

/** A scenario as a file would hold it: whatever is left out gets its default. */
export type ScenarioInput = { [Section in keyof Scenario]?: Loose<Scenario[Section]> };

type Loose<Value> = Value extends readonly (infer Item)[]
  ? readonly Loose<Item>[]
  : Value extends object
    ? { [Key in keyof Value]?: Loose<Value[Key]> }
    : Value;
