import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { numapoolJson } from '../helpers/cli.js';
import { needs, SHARED, sharedFile } from '../helpers/needs.js';
import { scratchFiles } from '../helpers/scratch-files.js';

needs(SHARED);
const save = scratchFiles();
const factsOf = (name) => JSON.parse(readFileSync(sharedFile('data/facts.json'), 'utf8'))[name];

test.each([
  ['swf/NASA-iPSC-1993-3.1-cln.swf.gz', 32],
  ['swf/KTH-SP2-1996.swf.gz', 25],
])(
  '%s runs to its end on both engines, with one fingerprint',
  async (name, poolSize) => {
    const { lines, usableJobs, largestJob, work } = factsOf(name);
    const file = save(
      JSON.stringify({
        system: { processors: largestJob, poolSize },
        workload: { trace: sharedFile(`data/${name}`) },
        policy: { inPool: 'fluid' },
      }),
    );
    expect((await numapoolJson(['check', file])).trace).toMatchObject({
      lines,
      usedJobs: usableJobs,
      totalWork: work,
    });
    const inline = await numapoolJson(['run', file, '--engine', 'inline']);
    expect(inline).toMatchObject({ status: 'ok', metrics: { jobs: usableJobs } });
    expect(inline.metrics.meanBoundedSlowdown).toBeGreaterThan(1);
    expect((await numapoolJson(['run', file])).fingerprint).toBe(inline.fingerprint);
  },
  300_000,
);

test("check gives a real machine's pools with their nodes and CPUs", async () => {
  const file = save(
    JSON.stringify({
      system: { topology: sharedFile('data/topology/hwloc-v2-epyc-corona.xml'), nodesPerPool: 4 },
    }),
  );
  expect(await numapoolJson(['check', file])).toMatchObject({
    overheadModel: 'distance',
    pools: [
      { size: 24, nodes: [0, 1, 2, 3], cpus: '0-23,48-71' },
      { size: 24, nodes: [4, 5, 6, 7], cpus: '24-47,72-95' },
    ],
  });
});
