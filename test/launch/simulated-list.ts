import { randomStream } from '../../dist/src/core/kernel/random.js';
import { simulate } from '../helpers/simulate.js';

/** Two nodes of two caches, as on the emulated machine. */
const TOPOLOGY = {
  kind: 'listed',
  numaNodes: [
    { id: 0, cpus: '0-3', distances: [10, 21] },
    { id: 1, cpus: '4-7', distances: [21, 10] },
  ],
  caches: ['0-1', '2-3', '4-5', '6-7'],
};

/**
 * Simulates a random list whose jobs all arrive at once. The policy must either keep a job in one pool or crowd
 * none, so that a job's threads end together, as a launcher sees them do.
 */
export async function simulatedList(count, poolBy, policy) {
  const random = randomStream(1, 0, 'list');
  const list = Array.from({ length: count }, () => ({
    arrival: 0,
    parallelism: 1 + Math.floor(8 * random() ** 2),
    work: 1 + 10 * random(),
  }));
  const scenario = {
    system: { topology: TOPOLOGY, poolBy },
    workload: { jobs: list, initWork: 0, finalWork: 0, spread: 0 },
    policy: { ...policy, admission: 'when-idle', inPool: 'fluid' },
    overheads: { model: 'none' },
  };
  const { jobs } = await simulate(scenario);
  const endOrder = jobs.toSorted((one, other) => one.finish - other.finish).map(({ job }) => job);
  return { scenario, jobs: jobs.toSorted((one, other) => one.job - other.job), endOrder };
}
