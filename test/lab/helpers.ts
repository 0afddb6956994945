import { readFileSync } from 'node:fs';
import { planOfInput } from '../../dist/src/lab/scenario/plan.js';
import { ROOT } from '../helpers/cli.js';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const LOG = readFileSync(`${ROOT}scenarios/logs/synthetic.swf`);
export const MACHINE = readFileSync(`${ROOT}scenarios/machines/two-sockets.txt`);

export const inputOf = (text, files = {}) => ({
  file: 's.yaml',
  text,
  files: new Map(Object.entries(files)),
});
export const planOfText = (text, settings) => planOfInput(inputOf(text), settings);

/** A short run on six pools of 10, with some sections added or replaced. */
export const scenarioWith = (sections) =>
  JSON.stringify({ system: { poolSize: 10 }, run: { jobs: 150, warmup: 0 }, ...sections });

/** Few processors and threads, for runs to a precision, which are long. */
export const TINY = { system: { processors: 6, poolSize: 3 }, workload: { load: 0.4, meanParallelism: 3 } };

const SLOW = { latency: 2, decisionTime: 1 };

export const COORDINATIONS = {
  'late reports': { coordination: { ...SLOW, loadInterval: 30 }, policy: { ties: 'random' } },
  shared: { coordination: { ...SLOW, coordinators: 3 } },
  partitioned: { coordination: { ...SLOW, coordinators: 2, structure: 'partitioned' } },
  tree: { coordination: { ...SLOW, coordinators: 2, structure: 'tree' } },
  probes: { coordination: { ...SLOW, information: 'probes' } },
  tokens: { coordination: { ...SLOW, information: 'tokens' }, policy: { spanning: 'none' } },
  'when idle': { coordination: SLOW, policy: { admission: 'when-idle' } },
  backfilling: { coordination: { latency: 2 }, policy: { admission: 'easy' } },
};

export const STEALING = {
  policy: { balancer: 'steal', spanning: 'none', minParallelism: 1 },
  coordination: { latency: 2 },
};

export const MECHANISMS = {
  'free coordination': {},
  fluid: { policy: { inPool: 'fluid' } },
  gangs: { policy: { inPool: 'gang' } },
  'I/O': { workload: { io: {} }, policy: { inPool: 'per-processor' } },
  stealing: STEALING,
  'fluid stealing': { ...STEALING, policy: { ...STEALING.policy, inPool: 'fluid' } },
  'process control': { policy: { dynamicParallelism: true } },
  resizing: { policy: { resizePools: true, resizing: { interval: 300, recentJobs: 5 } } },
};
