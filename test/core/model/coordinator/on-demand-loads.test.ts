import { expect, test, vi } from 'vitest';
import { OnDemandLoads } from '../../../../dist/src/core/model/coordinator/information/on-demand-loads.js';

test('the pools of a wide job are ranked again only once, though every one of them was behind', () => {
  const pools = [...Array(1000).keys()];
  const view = { leastLoaded: vi.fn(() => pools), load: () => 1 };
  const behind = [...pools];
  const source = { updateRival: () => behind.pop() !== undefined };
  expect(new OnDemandLoads(view, source, { now: 0 }).leastLoaded(1000)).toEqual(pools);
  expect(behind).toEqual([]);
  expect(view.leastLoaded).toHaveBeenCalledTimes(2);
});
