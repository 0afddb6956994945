// The built library: under vitest's module wrappers the source runs several times slower.
import { Simulation } from '../../dist/src/index.js';

/** Runs a scenario, inline unless told otherwise, and adds its job records to the result. */
export async function simulate(scenario, options = {}) {
  const jobs = [];
  const engine = options.workers ? 'threads' : 'inline';
  const result = await new Simulation(scenario, { engine, ...options })
    .on('job', (job) => jobs.push(job))
    .run();
  return { ...result, jobs };
}

export const NO_OVERHEADS = { inPool: 0, spanning: 0, runQueue: 0, cacheLoad: 0 };

/** A scenario small enough to work out by hand: no overheads, no INIT or FINAL, and no limit on parallelism. */
export function byHand(pools, jobs, { workload, policy, overheads, ...rest } = {}) {
  return {
    system: { pools },
    workload: {
      initWork: 0,
      finalWork: 0,
      spread: 0,
      jobs: jobs.map(([arrival, parallelism, work, name]) => ({ arrival, parallelism, work, class: name })),
      ...workload,
    },
    policy: { spanning: 'none', minParallelism: 1, ...policy },
    overheads: { ...NO_OVERHEADS, ...overheads },
    ...rest,
  };
}

export const column = (result, name) => result.jobs.map((job) => job[name]);

/** All of a result that must be the same however it was run. */
export function outcome({ host: _host, ...rest }) {
  return rest;
}

export const ENGINES = [
  ['sequential', { engine: 'sequential' }],
  ['inline', { engine: 'inline' }],
  ['threads', { engine: 'threads' }],
  ['live actors', { engine: 'inline', liveActors: true }],
];
