import * as z from 'zod';
import { LIMITS } from '../../support/limits.js';
import { filePath, flag, number, section, whole, word } from './fields.js';

const count = whole(1, LIMITS.processors);

const generatedTopology = z.strictObject({
  kind: word('hierarchy', 'shared-caches', 'bus-grid', 'network', 'switch').describe(
    "The architecture class, from the paper's Table 1.",
  ),
  processorsPerNode: count
    .optional()
    .describe('Processors in each node. 5 for `hierarchy` and `shared-caches`, else 1.'),
  hopCost: number(0, 100)
    .optional()
    .describe('What a hop adds to the distance, as a part of the local distance. Each kind has a default.'),
  branches: z
    .array(count)
    .min(1)
    .max(10)
    .optional()
    .describe('`hierarchy`, `shared-caches`: the branches at each level, from the top. [4, 3] if left out.'),
  rows: count.optional().describe('`bus-grid`, `network`: rows of nodes. 6 if left out.'),
  columns: count.optional().describe('`bus-grid`, `network`: columns of nodes. 10 if left out.'),
  wrap: flag().optional().describe('`network`: links opposite edges, which makes the mesh a torus.'),
  areaRows: count.optional().describe('`network`: rows in a natural pool. Half of `rows` if left out.'),
  areaColumns: count
    .optional()
    .describe('`network`: columns in a natural pool. Half of `columns` if left out.'),
  nodes: count.optional().describe('`switch`: nodes on the switch. 60 if left out.'),
});

export const systemSchema = section({
  processors: count
    .optional()
    .describe('P: processors in the machine. 60, unless `pools` or `topology` gives the number.'),
  poolSize: count.optional().describe('p: processors in each pool. Must divide `processors`.'),
  pools: z.array(count).min(1).optional().describe('The size of each pool, for unequal pools.'),
  topology: z
    .union([filePath(), generatedTopology], {
      error: 'expected a file name, or the keys of a generated machine',
    })
    .optional()
    .describe('A file that describes a real machine (hwloc XML, numactl, lscpu), or a machine to generate.'),
  nodesPerPool: count.optional().describe("Makes each pool of this many of the topology's nearest nodes."),
  processorUnit: word('core', 'logical-cpu')
    .optional()
    .describe('What counts as a processor in a topology file. A core, where the file gives cores.'),
});

export type SystemSettings = z.output<typeof systemSchema>;
export type GeneratedTopologySettings = z.output<typeof generatedTopology>;
