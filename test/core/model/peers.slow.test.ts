import { expect, test } from 'vitest';
import { AGREEMENT, buildPeers, hasCompiler, meansOnSameJobs, python } from '../../../bench/peers.mjs';
import { needs } from '../../helpers/needs.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

needs({ isMet: hasCompiler && python, reason: 'needs g++ and SimPy' });
const folder = scratchFolders()();

test("the benchmark's C++ and SimPy models give the product's mean response time", async () => {
  const means = await meansOnSameJobs(buildPeers(folder), 8000, folder);
  expect(Math.abs(means['C++'] / means.numapool - 1)).toBeLessThan(AGREEMENT);
  expect(Math.abs(means.SimPy / means.numapool - 1)).toBeLessThan(AGREEMENT);
});
