/** Scenarios whose true mean response time is known, and how often their intervals hold it. */
import { run } from '../dist/src/index.js';

/** The mean response time of M/M/c with a mean service time of 1, by Erlang's C formula. */
export function mmcResponseTime(servers, load) {
  const offered = servers * load;
  let blocking = 1;
  for (let count = 1; count <= servers; count++)
    blocking = (offered * blocking) / (count + offered * blocking);
  return 1 + blocking / (1 - load * (1 - blocking)) / (servers * (1 - load));
}

/** One pool of sequential jobs, with work of mean 1 and no overheads. */
export function queue(servers, workload) {
  return {
    system: { pools: [servers] },
    workload: { meanParallelism: 1, threadWork: 1, initWork: 0, finalWork: 0, spread: 0, ...workload },
    policy: { timeSlice: 'none' },
    overheads: { model: 'none' },
  };
}

const mmc = (servers, load) => ({
  name: `M/M/${servers} at ${load}`,
  scenario: queue(servers, { kind: 'uncorrelated', load }),
  truth: mmcResponseTime(servers, load),
});

/** By the Pollaczek-Khinchine formula. */
const mg1 = (workShape, workCv, load, run = {}) => ({
  name: [
    `M/G/1 at ${load}`,
    `${workShape} ${workCv}`,
    ...Object.entries(run).map((entry) => entry.join(' ')),
  ].join(', '),
  scenario: { ...queue(1, { workCv, workShape, load }), run },
  truth: 1 + (load * (1 + workCv ** 2)) / (2 * (1 - load)),
});

/** By a separate implementation of the model, from a million jobs. */
const paper = (poolSize, truth) => ({
  name: `pools of ${poolSize}`,
  scenario: { system: { poolSize } },
  truth,
});

export const DEFAULT_EXAMPLE = paper(30, 266.4);

export const PANEL = [
  mmc(1, 0.3),
  mmc(1, 0.8),
  mmc(1, 0.9),
  mmc(1, 0.97),
  mmc(16, 0.8),
  mmc(16, 0.95),
  mmc(256, 0.8),
  mg1('hyperexponential', 2, 0.5),
  paper(60, 351.5),
  DEFAULT_EXAMPLE,
];

/** No run of this length meets the jobs that make the mean. */
export const UNMET_TAIL = mg1('lognormal', 10, 0.3, { jobs: 55_000, warmup: 1000 });

/** Runs that are just long enough for their tail, and runs that find their own length. */
export const TAIL_PANEL = [
  mg1('lognormal', 1.5, 0.3, { jobs: 4000 }),
  mg1('lognormal', 2, 0.3, { jobs: 32_000 }),
  mg1('gamma', 3, 0.3, { jobs: 6000 }),
];
export const PRECISION_PANEL = [
  mg1('lognormal', 1.5, 0.3, { jobs: 1000, precision: '25%' }),
  mg1('hyperexponential', 3, 0.3, { jobs: 1000, precision: '25%' }),
  mg1('gamma', 1, 0.5, { jobs: 2000, precision: '8%' }),
];

/** These take longer, and only the benchmark runs them. */
export const LARGER_PANEL = [
  mmc(1, 0.84),
  mmc(4096, 0.5),
  mmc(4096, 0.9),
  mg1('hyperexponential', 5, 0.3),
  mg1('lognormal', 2.5, 0.3, { precision: '25%' }),
  paper(5, 334.3),
];

/** Of so many seeds, how many gave an interval with no warning, and how many of those held the truth. */
export async function coverageOf({ scenario, truth }, seeds) {
  const counts = { unwarned: 0, held: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { warnings, metrics } = await run(
      { ...scenario, run: { ...scenario.run, seed } },
      { engine: 'inline' },
    );
    const interval = metrics.responseTimeInterval;
    if (!interval || warnings.length > 0) continue;
    counts.unwarned++;
    if (interval.low <= truth && truth <= interval.high) counts.held++;
  }
  return counts;
}
