import { describe, expect, test } from 'vitest';
import { launchLayoutOf } from '../../dist/src/launch/layout.js';
import { readDocument } from '../../dist/src/shell/scenarios.js';
import { LINUX, needs } from '../helpers/needs.js';
import { scratchFiles } from '../helpers/scratch-files.js';

const save = scratchFiles();
const layoutFrom = async (text) => launchLayoutOf(await readDocument(save(text)));

describe("a launch's scenario", () => {
  needs(LINUX);

  test('gives the pools and the policy, and its log need not exist', async () => {
    const layout = await layoutFrom(
      'system: { pools: [1] }\nworkload: { trace: gone.swf }\npolicy: { minParallelism: 0.25, admission: easy }',
    );
    expect(layout).toMatchObject({ pools: [[{}]], policy: { minParallelism: 0.25 } });
    expect(layout.warnings).toEqual([
      { code: 'ignored-key', message: expect.stringContaining('policy.admission') },
    ]);
  });

  test('says that its balancer is not followed', async () => {
    const { warnings } = await layoutFrom(
      'system: { pools: [1] }\npolicy: { balancer: steal }\ncoordination: { latency: 1 }',
    );
    expect(warnings).toMatchObject([{ message: expect.stringContaining('launch follows no protocol') }]);
  });

  test.each([
    ['system: { processors: 100000, poolSize: 10 }', 'they have 100,000 processors'],
    [
      'system: { topology: { kind: listed, numaNodes: [{ id: 0, cpus: "16000-16003" }] } }',
      'they need CPUs 16000-16003',
    ],
  ])('%s does not fit', async (text, cause) => {
    await expect(layoutFrom(text)).rejects.toThrow(`:1:1: the pools do not fit this host: ${cause}`);
  });

  test('does not fit if its CPUs are on other nodes here', async () => {
    const [[{ cpus }]] = (await launchLayoutOf()).pools;
    const text = `system: { topology: { kind: listed, numaNodes: [{ id: 999, cpus: "${cpus[0]}" }] } }`;
    await expect(layoutFrom(text)).rejects.toThrow(`they have CPU ${cpus[0]} on node 999`);
  });

  test.each([
    ['policy: { admission: immediate }', 1],
    ['workload: { load: 50% }', 1],
    ['workload: { load: 50% }\npolicy: { admission: when-idle }', 0],
    ['', 0],
  ])('with %j has its admission rule remarked on %d times', async (text, count) => {
    const { notes, warnings } = await layoutFrom(`system: { pools: [1] }\n${text}`);
    const remarks = [...notes, ...warnings.map(({ message }) => message)];
    expect(remarks.filter((remark) => remark.includes('policy.admission'))).toHaveLength(count);
  });

  test('cannot name a command', async () => {
    await expect(layoutFrom('system: { pools: [1] }\ncommand: make')).rejects.toThrow(/:2:1: .*command/);
  });
});
