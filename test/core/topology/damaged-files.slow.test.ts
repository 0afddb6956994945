import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distanceTable } from '../../../dist/src/core/topology/pool-distances.js';
import { fuzz } from '../../helpers/damage.js';
import { buildMachine } from '../../helpers/machine.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { MLC, NUMACTL, SAMPLES } from './samples.js';

const save = scratchFiles();

test.each(Object.entries(SAMPLES))('damaged %s gives a sound machine or a clear error', async (_, text) => {
  await fuzz(text, save, async (topology) => {
    const machine = await buildMachine({ topology });
    expect(machine.pools.every((pool) => pool.size > 0)).toBe(true);
    expect(machine.pools.reduce((sum, pool) => sum + pool.size, 0)).toBe(machine.processors);
    const distance = machine.distance?.(0, machine.pools.length - 1) ?? 1;
    expect(distance > 0 && Number.isFinite(distance)).toBe(true);
  });
});

test('random bytes are refused', async () => {
  const read = async (topology) => {
    await buildMachine({ topology });
    expect(readFileSync(topology, 'utf8')).toBe(NUMACTL);
  };
  await fuzz(NUMACTL, save, read, fc.uint8Array({ maxLength: 200 }));
});

test('damaged latencies give sound distances or a clear error', async () => {
  const topology = save(NUMACTL);
  await fuzz(MLC, save, async (distances) => {
    const table = distanceTable(await buildMachine({ topology, distances }));
    expect(table.flat().every((distance) => distance > 0.3 && Number.isFinite(distance))).toBe(true);
  });
});
