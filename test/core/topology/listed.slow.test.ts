import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { systemSchema } from '../../../dist/src/core/schema/system.js';
import { buildMachine, describedTopology } from '../../../dist/src/core/topology/build-machine.js';
import { listedSettings } from '../../../dist/src/core/topology/listed.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';
import { needs, SHARED, sharedFile } from '../../helpers/needs.js';

async function factsOf(system) {
  const {
    notes: _,
    processorsByPool: _inFileOrder,
    distance,
    ...machine
  } = await buildMachine(system, nodePlatform);
  const pools = [...machine.pools.keys()];
  return { ...machine, distances: pools.map((from) => pools.map((to) => distance?.(from, to))) };
}

describe('real machine files', () => {
  needs(SHARED);

  test('give the same machine once they are written out as lists', async () => {
    const folder = sharedFile('data/topology');
    const usable = readdirSync(folder).filter((name) => !name.includes('no-cpus'));
    expect(usable.length).toBeGreaterThan(10);
    for (const name of usable) {
      const file = join(folder, name);
      const topology = listedSettings(await describedTopology(file, undefined, nodePlatform));
      const whole = await factsOf({ topology: file });
      const layouts = [{}, ...whole.groupings.map((poolBy) => ({ poolBy })), { poolSize: 2 }];
      for (const layout of layouts) {
        const listed = await factsOf(systemSchema.parse({ topology, ...layout }));
        expect(listed, name).toEqual(await factsOf({ topology: file, ...layout }));
      }
    }
  });
});
