import { expect, test } from 'vitest';
import { workMoment } from '../../../dist/src/core/statistics/tail.js';
import { BoundedGeometric } from '../../../dist/src/core/workload/generated-jobs.js';
import { workFactor } from '../../../dist/src/core/workload/variability.js';

const DRAWS = 100_000;
const uniforms = Array.from({ length: DRAWS }, (_, at) => (at + 0.5) / DRAWS);
const plain = { share: 1, kind: 'correlated', threadWork: 1, meanParallelism: 1, workCv: 0 };
const geometric = new BoundedGeometric(1000, 3);

test.each([
  ['lognormal', { workCv: 0.4 }, (uniform) => workFactor('lognormal', 0.4, uniform)],
  ['gamma', { workCv: 0.7 }, (uniform) => workFactor('gamma', 0.7, uniform)],
  ['hyperexponential', { workCv: 1.2 }, (uniform) => workFactor('hyperexponential', 1.2, uniform)],
  ['gamma', { meanParallelism: 3 }, (uniform) => geometric.quantile(uniform)],
  ['gamma', { kind: 'uncorrelated', meanParallelism: 3 }, (uniform) => -3 * Math.log(uniform)],
])('the moments of %s work with %j are those of its draws', (shape, own, draw) => {
  const draws = uniforms.map(draw);
  for (const power of [1, 2, 3, 4]) {
    const sampled = draws.reduce((sum, work) => sum + work ** power, 0) / DRAWS;
    const error = Math.abs(sampled / workMoment([{ ...plain, ...own }], shape, power) - 1);
    expect(error).toBeLessThan(0.01 * power ** 2);
  }
});
