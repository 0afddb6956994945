/** A visit stops when its allowance of events runs out. That is rare in a real run, so here it nearly always does. */
import { expect, test } from 'vitest';
import { LookaheadPartition } from '../../../dist/src/core/engines/conservative/partitions.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { outcome, simulate } from '../../helpers/simulate.js';

async function expectEqualWhenCutShort(scenario, most) {
  const { visit } = LookaheadPartition.prototype;
  const whole = outcome(await simulate(scenario, { engine: 'sequential' }));
  LookaheadPartition.prototype.visit = function (place, limit, allowance) {
    const cap = Math.min(allowance, most);
    const left = visit.call(this, place, limit, cap);
    // `bringTo` tells from what is left whether the pool has finished.
    return left > 0 ? allowance - cap + left : 0;
  };
  try {
    expect(outcome(await simulate(scenario, { engine: 'inline' })), JSON.stringify(scenario)).toEqual(whole);
  } finally {
    LookaheadPartition.prototype.visit = visit;
  }
}

test.each([
  [12, 'fluid'],
  [12, 'round-robin'],
  [40, 'fluid'],
  [40, 'round-robin'],
])('%i %s pools that lag behind a free coordinator keep their promises', async (pools, inPool) => {
  const scenario = {
    system: { processors: 5 * pools, poolSize: 5 },
    policy: { inPool },
    run: { jobs: 600, warmup: 0 },
  };
  for (const most of [2, 3]) await expectEqualWhenCutShort(scenario, most);
});

test('generated cases give the same result', async () => {
  for (let index = 0; index < 40; index++) await expectEqualWhenCutShort(hardCase(1, index), 2 + (index % 3));
});
