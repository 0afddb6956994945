import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { filePath, flag, number, section, text, whole, word } from './fields.js';

const count = whole(1, LIMITS.processors);

const cpuList = text(100_000);
const cpuLists = z.array(cpuList).min(1);

const listedNode = z.strictObject({
  id: whole(0, 1e9).describe("The node's number."),
  cpus: cpuList.optional().describe('Its logical CPUs, such as `0-7,16-23`. None if left out.'),
  distances: z
    .array(number(0, 1e9))
    .optional()
    .describe('Its distance to each node, in the order of the list.'),
  memory: flag().optional().describe('False if it has no memory that may be used.'),
});

const inlineTopology = z.strictObject({
  kind: word('hierarchy', 'shared-caches', 'bus-grid', 'network', 'switch', 'listed').describe(
    "An architecture class from the paper's Table 1, or `listed` for a machine that is written out.",
  ),
  processorsPerNode: count
    .optional()
    .describe(
      'The processors in each node. The default is 5 for `hierarchy` and `shared-caches`, and 1 for the other kinds.',
    ),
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
  numaNodes: z.array(listedNode).min(1).max(1024).optional().describe('`listed`: the NUMA nodes.'),
  sockets: cpuLists.optional().describe('`listed`: the CPUs of each socket.'),
  caches: cpuLists.optional().describe('`listed`: the CPUs of each L3 cache.'),
  cores: cpuLists.optional().describe('`listed`: the CPUs of each core.'),
  allowedCpus: cpuList.optional().describe('`listed`: the only CPUs that pools may have.'),
  note: text(500).optional().describe('`listed`: a remark that is shown with the results.'),
});

export const systemSchema = section({
  processors: count
    .optional()
    .describe(
      'The processors in the machine (P). There are 60, unless `pools` or `topology` gives the number.',
    ),
  poolSize: count.optional().describe('The processors in each pool (p). It must divide `processors`.'),
  pools: z.array(count).min(1).optional().describe('The size of each pool, for unequal pools.'),
  topology: z
    .union([filePath(), inlineTopology], {
      error: 'expected host, a file name, or the keys of a generated machine',
    })
    .optional()
    .describe(
      '`host` for this computer, a file that describes a machine (hwloc XML, numactl, lscpu), or a machine to generate.',
    ),
  distances: filePath()
    .optional()
    .describe("A file of Intel MLC's output, whose latencies replace the topology's distances."),
  bandwidth: number(1e-9, LIMITS.bandwidth)
    .optional()
    .describe(
      "The most traffic that the whole machine's memory delivers, in GB/s or any one unit. If it is left out, it comes from the file in `distances`, where that has bandwidths.",
    ),
  poolBy: word('node', 'socket', 'cache')
    .optional()
    .describe('Makes a pool of each NUMA node, socket or L3 cache of the topology.'),
  nodesPerPool: count.optional().describe("Makes each pool of this many of the topology's nearest nodes."),
  processorUnit: word('core', 'logical-cpu')
    .optional()
    .describe(
      'What counts as a processor in a topology file. By default it is a core, if the file gives cores.',
    ),
});

export type SystemSettings = z.output<typeof systemSchema>;
export type ListedNode = z.output<typeof listedNode>;
export type InlineTopologySettings = z.output<typeof inlineTopology>;

/** The ways to name the pools, of which a scenario uses one. */
export const LAYOUT_KEYS = ['poolSize', 'pools', 'nodesPerPool', 'poolBy'] as const;

/** A file of that name is written `./host`. */
export function isHost(topology: unknown): boolean {
  return typeof topology === 'string' && topology.trim().toLowerCase() === 'host';
}
