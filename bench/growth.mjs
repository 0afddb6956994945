import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { medians, numapool } from './measure.mjs';

const SMALL = 8000;
const FACTOR = 4;

/** Rows of a job log: when each job is submitted, its processors and its run time. */
const jobsOf = (count, span, cpusOf) =>
  Array.from({ length: count }, (_, job) => [
    ((job * span) / count).toFixed(6),
    cpusOf(job),
    20 + ((job * 7919) % 100_000) / 10_000,
  ]);

const INITS = { initWork: 10, finalWork: 10 };
const EASY = { admission: 'easy', inPool: 'fluid' };

/** In each, the jobs or their threads grow with the number of processors, `size`. */
export const CASES = {
  'two pools, many jobs in INIT': (size) => ({
    poolSize: size / 2,
    jobs: jobsOf(2 * size, 120, () => 1),
    workload: INITS,
  }),
  'two machine-wide jobs': (size) => ({
    poolSize: size / 2,
    jobs: jobsOf(2, 1, () => size),
    workload: { ...INITS, spread: 10 },
    policy: { spanning: 'unlimited', timeSlice: 10 },
  }),
  'process control': (size) => ({
    jobs: jobsOf(size, 20, () => 4),
    workload: INITS,
    policy: { dynamicParallelism: true, timeSlice: 10 },
  }),
  gangs: (size) => ({ jobs: jobsOf(size, 20, () => 3), policy: { inPool: 'gang', timeSlice: 10 } }),
  'EASY, nothing fits': (size) => ({ jobs: jobsOf(size, 4, () => 3), policy: EASY }),
  'EASY, a machine-wide head': (size) => ({
    jobs: jobsOf(2 * size, 20, (job) => (job === size / 2 ? size : 1 + (job % 2))),
    policy: EASY,
  }),
  'FCFS, pools of four': (size) => ({
    poolSize: 4,
    jobs: jobsOf(2 * size, 60, () => 3),
    policy: { ...EASY, admission: 'fcfs' },
  }),
};

export function writeCase(folder, name, size) {
  const { poolSize = size, jobs, workload, policy = {} } = CASES[name](size);
  const trace = `growth-${size}.csv`;
  const file = join(folder, `growth-${size}.json`);
  const system = { processors: size, poolSize };
  writeFileSync(join(folder, trace), ['submit,cpus,run time', ...jobs, ''].join('\n'));
  writeFileSync(
    file,
    JSON.stringify({ system, workload: { trace, ...workload }, policy, overheads: { model: 'none' } }),
  );
  return file;
}

/** A time that is linear in the machine's size gives a ratio of FACTOR at most, and a quadratic one nears its square. */
export function growth({ folder, show }) {
  for (const name of Object.keys(CASES)) {
    const [small, large] = [SMALL, FACTOR * SMALL].map((size) => writeCase(folder, name, size));
    const run = (file, engine) => numapool('run', file, '--json', `--engine=${engine}`);
    const runs = medians(
      { small: run(small, 'inline'), large: run(large, 'inline'), sequential: run(large, 'sequential') },
      3,
    );
    if (JSON.parse(runs.large.stdout).fingerprint !== JSON.parse(runs.sequential.stdout).fingerprint)
      throw new Error('The engines disagree.');
    show(`${name}, ${FACTOR} times the size`, runs.large.seconds / runs.small.seconds, '', { atMost: 6 });
    show('  inline ÷ sequential', runs.large.seconds / runs.sequential.seconds, '', { atMost: 2 });
  }
}
