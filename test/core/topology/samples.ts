/** One machine in every format: 2 nodes of 2 cores, with CPU n + 4 the sibling of CPU n. */

export const NUMACTL = `available: 2 nodes (0-1)
node 0 cpus: 0 1 4 5
node 0 size: 1024 MB
node 1 cpus: 2 3 6 7
node 1 size: 1024 MB
node distances:
node   0   1
  0:  10  21
  1:  21  10
`;

export const LSCPU = `Architecture:        x86_64
CPU(s):              8
On-line CPU(s) list: 0-7
Thread(s) per core:  2
Core(s) per socket:  2
Socket(s):           2
NUMA node(s):        2
NUMA node0 CPU(s):   0,1,4,5
NUMA node1 CPU(s):   2,3,6,7
`;

const [ARCHITECTURE, ...FIELDS] = LSCPU.trim()
  .split('\n')
  .map((line) => line.split(/(?<=:) +/))
  .map(([field, data]) => ({ field, data }));

export const LSCPU_JSON = JSON.stringify(
  { lscpu: [ARCHITECTURE, { field: 'All:', data: null, children: FIELDS }] },
  null,
  3,
);

const CPUS = [0, 1, 2, 3, 4, 5, 6, 7].map((cpu) => ({ cpu, core: cpu % 4, node: (cpu % 4) >> 1 }));

export const LSCPU_PARSE = `# CPU,Core,Socket,Node,,L1d,L2
${CPUS.map(({ cpu, core, node }) => `${cpu},${core},${node},${node},,${core},${core}`).join('\n')}
`;

export const LSCPU_EXTENDED = `CPU NODE SOCKET CORE L1d:L2 ONLINE MAXMHZ
${CPUS.map(({ cpu, core, node }) => `  ${cpu}  ${node}  ${node}  ${core} ${core}:${core} yes 3000,0000`).join('\n')}
  8  -  -  - - no -
`;

function cores(node) {
  const core = (index) => `<object type="Core" os_index="${index}">
<object type="PU" os_index="${2 * node + index}"/>
<object type="PU" os_index="${2 * node + index + 4}"/>
</object>`;
  return `${core(0)}\n${core(1)}`;
}

export const HWLOC_1 = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE topology SYSTEM "hwloc.dtd">
<topology>
<object type="Machine" cpuset="0x000000ff">
<distances nbobjs="2" relative_depth="1" latency_base="10.000000">
<latency value="1.000000"/><latency value="2.099999"/><latency value="2.099999"/><latency value="1.000000"/>
</distances>
<object type="NUMANode" os_index="0" cpuset="0x00000033">${cores(0)}</object>
<object type="NUMANode" os_index="1" cpuset="0x000000cc">${cores(1)}</object>
</object>
</topology>
`;

export const HWLOC_2 = `<?xml version="1.0" encoding="UTF-8"?>
<topology version="2.0">
<object type="Machine" cpuset="0x000000ff">
<object type="Package"><object type="NUMANode" os_index="0" cpuset="0x00000033"/>${cores(0)}</object>
<object type="Package"><object type="NUMANode" os_index="1" cpuset="0x000000cc"/>${cores(1)}</object>
</object>
<distances2 type="NUMANode" nbobjs="2" kind="9" name="NUMABandwidth" indexing="os">
<indexes>0 1 </indexes><u64values>900 300 300 900 </u64values>
</distances2>
<distances2 type="NUMANode" nbobjs="2" kind="5" indexing="os">
<indexes>0 1 </indexes><u64values>10 21 21 </u64values><u64values>10 </u64values>
</distances2>
</topology>
`;

export const HWLOC_3 = HWLOC_2.replace('"2.0"', '"3.0"').replace(
  '</topology>',
  '<info name="Backend" value="Linux"/>\n</topology>',
);

export const SAMPLES = { NUMACTL, LSCPU, LSCPU_JSON, LSCPU_PARSE, LSCPU_EXTENDED, HWLOC_1, HWLOC_2, HWLOC_3 };

/** numactl output for nodes of equal size at the given distances. */
export function numactlOf(distances, cpusPerNode = 2) {
  const cpus = (node) => `${node * cpusPerNode}-${(node + 1) * cpusPerNode - 1}`;
  return [
    ...distances.map((_, node) => `node ${node} cpus: ${cpus(node)}`),
    'node distances:',
    `node ${[...distances.keys()].join(' ')}`,
    ...distances.map((row, node) => `${node}: ${row.join(' ')}`),
  ].join('\n');
}

/** A machine without SMT whose nodes are all twice the local distance apart. */
export function listed(nodes, caches) {
  const distancesOf = (from) => nodes.map((_, to) => (from === to ? 10 : 20));
  return {
    kind: 'listed',
    numaNodes: nodes.map((cpus, id) => ({ id, cpus, distances: distancesOf(id) })),
    caches,
  };
}

export const MATRIX = '\t\tNuma node\nNuma node\t 0\t 1\t\n 0\t 80.0\t 120.0\t\n 1\t 180.0\t 100.0\t\n';
export const BANDWIDTHS = `Measuring Memory Bandwidths between nodes within system
Bandwidths are in MB/sec (1 MB/sec = 1,000,000 Bytes/sec)
Numa node 0 1\n0 4000.0 3000.0\n1 3000.0 4000.0\n`;
export const MLC = `Intel(R) Memory Latency Checker - v3.11a
Measuring idle latencies for random access (in ns)...
${MATRIX}
${BANDWIDTHS}
Measuring cache-to-cache transfer latency (in ns)...
Numa node 0 1\n0 - 110.0\n1 111.0 -\n`;
