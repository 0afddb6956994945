import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../dist/src/index.js';
import { scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const upTo = (count) => JSON.stringify(Array.from({ length: count }, (_, index) => index + 1));

test.each(
  [
    ['system.poolsize: [5]', ':3:21: system.poolsize: unknown key; did you mean "poolSize"?'],
    ['load: [0.5]', ':3:10: load: unknown key; did you mean "workload.load"?'],
    ['system.poolSize:\n    - 5\n    - 7', ":5:7: system.poolSize: 7 does not divide the machine's 60"],
    ['workload.load: [0.5, high]', ':3:24: workload.load: expected a number, found "high"'],
    ['workload.load: [0.6, 60%]', ':3:24: workload.load: "0.6" is in the list twice'],
    ['workload.load: 0.5', ':3:3: sweep.workload.load: expected a list of values, found 0.5'],
    ['workload.load: []', ':3:3: sweep.workload.load: must not be empty'],
    ['{}', ':2:1: sweep: names no key to sweep'],
    ['', ':2:1: sweep: is required'],
    ['variant: {a: {run.seed: 2}}', ':3:3: sweep.variant: unknown key; did you mean "variants"?'],
    ['variants:\n    a: {workload.lod: 0.3}', ':4:9: workload.lod: unknown key; did you mean "load"?'],
    ['run.seed: [1]\n  variants: {a: {run.seed: 2}}', ':4:18: sweep.variants.a.run.seed: is swept too'],
    ['run.seed: [1]\n  until: {halfWidth: 5}', ':4:11: sweep.until.halfWidth: must be at most 1'],
    [
      'workload.load: [0.5]\n  compare: load',
      ':4:3: sweep.compare: "load" is not swept; did you mean "workload.load"?',
    ],
    ['run.seed: [1]\n  chart: {titel: x}', ':4:11: sweep.chart.titel: unknown key; did you mean "title"?'],
    [
      'workload.jobs: [[{arrival: 0, parallelism: 1}]]\n  until: {halfWidth: 1%}',
      ':4:3: sweep.until: needs generated jobs',
    ],
    [
      `run.seed: ${upTo(1000)}\n  run.jobs: ${upTo(1000)}`,
      ':2:1: sweep: makes 1,000,000 points; the limit is 10,000',
    ],
    [
      `run.seed: ${upTo(11)}\n  run.replications: [10000]`,
      ':2:1: sweep: points × replications is more than the limit',
    ],
  ].map(([block, message]) => ({ block, message })),
)('nothing runs, and the file is refused with $message', async ({ block, message }) => {
  const sweep = newSweep(`system: {poolSize: 30}\nsweep:\n  ${block}\n`);
  const error = await sweep.run().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(sweep.file + message);
  expect(existsSync(sweep.out)).toBe(false);
});
