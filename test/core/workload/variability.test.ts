import { expect, test } from 'vitest';
import { randomStream } from '../../../dist/src/core/kernel/random.js';
import { workloadSchema } from '../../../dist/src/core/schema/workload.js';
import { GeneratedJobs } from '../../../dist/src/core/workload/generated-jobs.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { simulate } from '../../helpers/simulate.js';

const sourceOf = (workload) =>
  new GeneratedJobs(workloadSchema.parse(workload), 60, (name) => randomStream(1, 0, name));

function generate(workload, count = 200) {
  const source = sourceOf(workload);
  return Array.from({ length: count }, () => source.take());
}

function expectMoments(values, mean, cv) {
  const average = (numbers) => numbers.reduce((sum, value) => sum + value) / numbers.length;
  const deviation = Math.sqrt(average(values.map((value) => (value - mean) ** 2)));
  expect(Math.abs(average(values) / mean - 1)).toBeLessThan(0.03);
  expect(Math.abs(deviation / mean - cv)).toBeLessThan(0.05 * cv + 1e-6);
}

const without = (property, jobs) => jobs.map(({ [property]: _, ...rest }) => rest);

test.each([
  ['lognormal', 0.8],
  ['gamma', 0.3],
  ['gamma', 2],
  ['hyperexponential', 1],
  ['hyperexponential', 2],
])('%s work has mean 1 and a coefficient of variation of %f', (workShape, workCv) => {
  const jobs = generate({ workShape, workCv, meanParallelism: 1, threadWork: 1 }, 40_000);
  expectMoments(
    jobs.map(({ work }) => work),
    1,
    workCv,
  );
});

test.each([0, 0.5, 2])('arrivalCv %f keeps the load and sets the variation of the gaps', (arrivalCv) => {
  const jobs = generate({ arrivalCv }, 40_000);
  const gaps = jobs.map(({ arrival }, job) => (arrival - (jobs[job - 1]?.arrival ?? 0)) / 1e6);
  expectMoments(gaps, 2020 / 36, arrivalCv);
});

test('each setting changes its own property of the jobs and no other', () => {
  const plain = generate({});
  expect(without('work', generate({ workCv: 3 }))).toEqual(without('work', plain));
  expect(without('arrival', generate({ arrivalCv: 3 }))).toEqual(without('arrival', plain));
});

test("a class's workCv leaves the jobs of other classes as they were", () => {
  const mix = (workCv) =>
    generate({ workShape: 'gamma', workCv: 2, classes: [{ name: 'a', workCv }, { name: 'b' }] });
  const ofClass = (jobs, index) => jobs.filter(({ jobClass }) => jobClass === index);
  expect(ofClass(mix(0), 1)).toEqual(ofClass(mix(5), 1));
  expect(ofClass(mix(0), 0).every(({ work, parallelism }) => work === 100 * parallelism)).toBe(true);
  expect(ofClass(mix(5), 0)).not.toEqual(ofClass(mix(0), 0));
});

test('looking ahead in a bursty stream sees the arrivals that then come', () => {
  const source = sourceOf({ arrivalCv: 4 });
  const foreseen = Array.from({ length: 100 }, (_, job) => source.arrivalOf(job, Infinity));
  expect(foreseen.map(() => source.take().arrival)).toEqual(foreseen);
});

test('variable jobs in bursts give one result on worker threads and inline', async () => {
  const scenario = {
    system: { poolSize: 30 },
    workload: { workCv: 2, arrivalCv: 3 },
    run: { jobs: 150, warmup: 10 },
  };
  expect((await simulate(scenario, { workers: 2 })).fingerprint).toBe((await simulate(scenario)).fingerprint);
});

test.each([
  [{ workCv: -1 }, 'workload.workCv'],
  [{ arrivalCv: 101 }, 'workload.arrivalCv'],
  [{ workShape: 'pareto' }, 'lognormal'],
  [{ workShape: 'hyperexponential', workCv: 0.5 }, /workload.workCv: .*at least 1/],
  [{ workShape: 'hyperexponential', classes: [{ name: 'a', workCv: 0.5 }] }, 'workload.classes[0].workCv'],
])('%j is refused', async (workload, message) => {
  await expect(planOfData({ system: { poolSize: 30 }, workload })).rejects.toThrow(message);
});
