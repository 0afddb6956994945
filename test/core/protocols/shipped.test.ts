import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../../dist/src/index.js';
import { ROOT } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { simulate } from '../../helpers/simulate.js';
import { scratchModules } from './modules.js';

const newFolder = scratchFolders();
const save = scratchModules();
const scenarioWith = (set) =>
  loadScenario(join(ROOT, 'scenarios/protocols.yaml'), {
    set: { sweep: null, 'policy.params': null, run: { jobs: 150, warmup: 0 }, ...set },
  });
const example = (name) => join(ROOT, `scenarios/policies/${name}.mjs`);

test.each([
  ['steal', { interval: 4, partner: 'random' }],
  ['steal', { interval: 4, partner: 'nearest' }],
  ['push', { interval: 4 }],
  ['central', { interval: 4 }],
])("a copy of %s with %j gives the built-in one's result", async (balancer, params) => {
  const copies = newFolder();
  cpSync(join(ROOT, 'dist/src/core/protocols'), copies, { recursive: true });
  const policy = join(copies, `${balancer}.js`);
  const builtIn = await simulate(
    await scenarioWith({ 'policy.balancer': balancer, 'policy.balancing': params }),
  );
  const copy = await simulate(await scenarioWith({ 'policy.params': params }), { policy, workers: 2 });
  expect(copy.fingerprint).toBe(builtIn.fingerprint);
  expect(copy.metrics.meanThreadsMoved).toBeGreaterThan(1);
});

test.each(['steal', 'push'])('as a module, %s refuses a misspelt partner', async (balancer) => {
  const scenario = await scenarioWith({ 'policy.params': { partner: 'nearst' } });
  const policy = join(ROOT, `dist/src/core/protocols/${balancer}.js`);
  await expect(simulate(scenario, { policy })).rejects.toThrow('random or nearest, and not nearst');
});

test('gossip moves threads, and shortens the responses', async () => {
  const scenario = await scenarioWith({});
  const [plain, { metrics }] = [
    await simulate(scenario),
    await simulate(scenario, { policy: example('gossip') }),
  ];
  expect(metrics.meanResponseTime).toBeLessThan(0.9 * plain.metrics.meanResponseTime);
});

test.each(['shared', 'partitioned'])('the heartbeat keeps %s coordinators informed', async (structure) => {
  const runWith = async (every) => {
    const coordination = {
      latency: 0.1,
      information: 'protocol',
      countInFlight: false,
      coordinators: 2,
      structure,
    };
    const scenario = await scenarioWith({ coordination, 'policy.params': { every } });
    return simulate(scenario, { policy: example('heartbeat') });
  };
  // With no news, every job goes to the first pool.
  expect([(await runWith(5)).status, (await runWith(1e6)).status]).toEqual(['ok', 'saturated']);
});

test('gossip runs on the single pool that tune tries', async () => {
  const result = await simulate(await scenarioWith({ 'system.poolSize': 60 }), { policy: example('gossip') });
  expect(result.coordination.messages.protocol).toBe(0);
});

test.each([{ engine: 'inline' }, { workers: 2 }])(
  'with %j, data arrives as it was when sent',
  async (options) => {
    const data = ['7', '', 0.1, false, null, { list: [1, { text: '"\u00e9\\' }] }];
    const policy = save(`export default ({ data }) => {
    const got = [];
    return { pool: {
      start(self) {
        if (self.number === 0) for (const each of data) self.send({ pool: 5 }, each);
        data.at(-1).list.pop();
      },
      message(self, each) { if (got.push(each) === data.length) throw new Error(JSON.stringify(got)); },
    } };
  };`);
    await expect(
      simulate(await scenarioWith({ 'policy.params': { data } }), { ...options, policy }),
    ).rejects.toThrow(JSON.stringify(data));
  },
);
