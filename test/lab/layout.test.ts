import { expect, test } from 'vitest';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { bandsIn, selectionAt } from '../../dist/src/lab/picture/cells.js';
import { centreOf, contains } from '../../dist/src/lab/picture/geometry.js';
import { layOut } from '../../dist/src/lab/picture/layout.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { selectionAfterKey } from '../../dist/src/lab/ui/stage.js';
import { planOfText, scenarioWith } from './helpers.js';

const isInside = (inner, outer) =>
  inner.x >= outer.x &&
  inner.y >= outer.y &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y + inner.height <= outer.y + outer.height;

const tree = (coordinators) => ({ coordinators, structure: 'tree' });

test.each([
  { system: { processors: 1, poolSize: 1 } },
  { system: { poolSize: 2 } },
  { system: { pools: [200, 3, 37] } },
  { system: { processors: 1024, poolSize: 1024 } },
  { system: { processors: 1008, poolSize: 21 }, coordination: tree(16) },
  { system: { topology: { kind: 'hierarchy' }, nodesPerPool: 5 } },
  { system: { topology: { kind: 'network' } } },
  { system: { processors: 4096, poolSize: 4096 } },
  { system: { processors: 4800, poolSize: 20 }, coordination: tree(4) },
  { system: { processors: 16_384, poolSize: 8 }, coordination: tree(64) },
])('everything has a place of its own, at both widths: %j', async (sections) => {
  const plan = await planOfText(scenarioWith(sections));
  const [outline, frame] = [outlineOf(plan), (await LiveRun.of(plan)).frame()];
  for (const width of [362, 860]) {
    const layout = layOut(outline, plan.poolSizes, width, 420);
    const boxes = [...layout.pools.map(({ box }) => box), ...layout.coordinators];
    expect(boxes.filter((box) => !isInside(box, { x: 0, y: 0, ...layout }))).toEqual([]);
    for (const [pool, { box, cells }] of layout.pools.entries()) {
      expect(cells).toHaveLength(outline.isHeatMap ? 0 : plan.poolSizes[pool]);
      expect(cells.filter((cell) => !isInside(cell, box))).toEqual([]);
      const last = cells.length > 0 ? cells.length - 1 : undefined;
      expect(selectionAt(layout, frame, centreOf(cells[last] ?? box))).toEqual({ pool, processor: last });
    }
  }
});

test('keys reach every pool and processor, and the job on one', async () => {
  const run = await LiveRun.of(
    await planOfText(scenarioWith({ workload: { jobs: [{ arrival: 0, parallelism: 2 }] } })),
  );
  run.playThrough(20e6);
  const after = (...keys) =>
    keys.reduce((selection, key) => selectionAfterKey(key, selection, run.frame(), false), {});
  expect(after('ArrowUp')).toEqual({ pool: 5 });
  expect(after('ArrowDown', 'ArrowDown', 'ArrowLeft')).toEqual({ pool: 1, processor: 9 });
  expect(after('ArrowRight', 'ArrowRight', 'Enter')).toEqual({ pool: 0, processor: 1, job: 0 });
  expect([after('ArrowRight', 'Escape'), after('Tab')]).toEqual([{}, undefined]);
});

test("a fluid pool's shares fill it in proportion, alike on each of its nodes", async () => {
  const system = { topology: { kind: 'switch', nodes: 2, processorsPerNode: 8 }, nodesPerPool: 2 };
  const jobs = [16, 8].map((parallelism) => ({ arrival: 0, parallelism }));
  const plan = await planOfText(
    scenarioWith({ system, workload: { initWork: 0, jobs }, policy: { inPool: 'fluid', minParallelism: 1 } }),
  );
  const run = await LiveRun.of(plan);
  run.playThrough(1);
  const [place] = layOut(outlineOf(plan), plan.poolSizes, 860, 420).pools;
  const bands = bandsIn(run.frame().pools[0], place);
  const cellsOf = (job, node) =>
    bands
      .filter((band) => band.job === job && contains(node.box, band.box))
      .reduce((cells, { box }) => cells + box.width / box.height, 0);
  expect(place.nodes.flatMap((node) => [cellsOf(0, node), cellsOf(1, node)])).toEqual(
    [16 / 3, 8 / 3, 16 / 3, 8 / 3].map((cells) => expect.closeTo(cells)),
  );
});
