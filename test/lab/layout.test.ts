import { expect, test } from 'vitest';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { bandsIn, pileIn, selectionAt } from '../../dist/src/lab/picture/cells.js';
import { Fades } from '../../dist/src/lab/picture/fades.js';
import { centreOf, contains, inset } from '../../dist/src/lab/picture/geometry.js';
import { layOut, linkBetween } from '../../dist/src/lab/picture/layout.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { legendFor } from '../../dist/src/lab/ui/legend.js';
import { selectionAfterKey } from '../../dist/src/lab/ui/stage.js';
import { planOfText, STEALING, scenarioWith } from './helpers.js';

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
  { system: { processors: 240, poolSize: 20 }, coordination: { coordinators: 64 } },
  { system: { processors: 96, poolSize: 2 }, coordination: tree(48) },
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
    for (const [coordinator, box] of layout.coordinators.entries()) {
      expect(selectionAt(layout, frame, centreOf(box))).toEqual({ coordinator });
      // That is the width of the name "C63", with its margins.
      expect(box.width).toBeGreaterThan(44);
    }
    for (const [pool, { box, cells }] of layout.pools.entries()) {
      expect(cells).toHaveLength(layout.isHeatMap ? 0 : plan.poolSizes[pool]);
      expect(cells.filter((cell) => !isInside(cell, box))).toEqual([]);
      const last = cells.length > 0 ? cells.length - 1 : undefined;
      expect(selectionAt(layout, frame, centreOf(cells[last] ?? box))).toEqual({ pool, processor: last });
    }
  }
});

test('keys reach every pool, coordinator and processor, and the job on one', async () => {
  const run = await LiveRun.of(
    await planOfText(scenarioWith({ workload: { jobs: [{ arrival: 0, parallelism: 2 }] } })),
  );
  run.playThrough(20e6);
  const after = (...keys) =>
    keys.reduce((selection, key) => selectionAfterKey(key, selection, run.frame()), {});
  expect(after('ArrowUp')).toEqual({ pool: 5 });
  expect(after('ArrowDown', 'ArrowDown', 'ArrowLeft')).toEqual({ pool: 1, processor: 9 });
  expect(after('ArrowRight', 'ArrowRight', 'Enter')).toEqual({ pool: 0, processor: 1, job: 0 });
  expect(after('ArrowDown', 'ArrowUp', 'Enter')).toEqual({ coordinator: 0 });
  expect(after('ArrowUp', 'ArrowDown', 'ArrowDown')).toEqual({ pool: 0 });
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

const distanceBetween = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

test.each(['partitioned', 'tree'])(
  'each pool is nearest to its own coordinator, of 2 to 64: %s',
  async (structure) => {
    const base = outlineOf(await planOfText(scenarioWith({})));
    const faults = [];
    for (let coordinators = 2; coordinators <= 64; coordinators++) {
      const outline = { ...base, scenario: { ...base.scenario, coordination: { coordinators, structure } } };
      for (const [each, size] of [
        [1, 4],
        [2, 10],
        [3, 4],
        [7, 64],
        [16, 16],
      ]) {
        for (const width of [362, 860]) {
          const layout = layOut(outline, Array(coordinators * each).fill(size), width, 420);
          const centres = layout.coordinators.map(centreOf);
          for (const [pool, { box }] of layout.pools.entries()) {
            const own = Math.floor(pool / each);
            const distances = centres.map((centre) => distanceBetween(centre, centreOf(box)));
            const isNearest = distances.every(
              (distance, other) => other === own || distance > distances[own],
            );
            const frame = layout.groups[own].box;
            if (!isNearest || !isInside(box, frame) || !isInside(frame, { x: 0, y: 0, ...layout }))
              faults.push({ coordinators, each, width, pool });
          }
        }
      }
    }
    expect(faults.slice(0, 5)).toEqual([]);
  },
);

test('a link joins its two actors, either way', async () => {
  const plan = await planOfText(
    scenarioWith({ system: { processors: 240, poolSize: 10 }, coordination: tree(8) }),
  );
  const layout = layOut(outlineOf(plan), plan.poolSizes, 362, 420);
  const pool = (number) => [{ kind: 'pool', number }, layout.pools[number].box];
  const coordinator = (number) => [
    { kind: 'coordinator', number },
    layout.coordinators[number] ?? layout.root,
  ];
  const pairs = [...layout.pools.keys()].flatMap((number) => [
    [pool(number), coordinator(Math.floor(number / 3))],
    [pool(number), pool((number + 5) % 24)],
    [coordinator(-1), coordinator(number % 8)],
  ]);
  for (const [[from, source], [to, target]] of [...pairs, ...pairs.map((pair) => pair.toReversed())]) {
    const link = linkBetween(layout, from, to);
    expect([contains(inset(source, -1), link[0]), contains(inset(target, -1), link.at(-1))]).toEqual([
      true,
      true,
    ]);
  }
});

test('dormant pools do not turn a machine into a heat map', async () => {
  const system = { processors: 240, poolSize: 60 };
  const plan = await planOfText(
    scenarioWith({ system, policy: { resizePools: true, resizing: { minSize: 2 } } }),
  );
  const layout = layOut(outlineOf(plan), plan.poolSizes, 860, 420);
  expect(plan.poolSizes).toHaveLength(120);
  expect(layout.pools.flatMap((place) => place?.cells.length ?? [])).toEqual([60, 60, 60, 60]);
  expect((await LiveRun.of(plan)).frame().pools[3].processors.length).toBeGreaterThanOrEqual(60);
});

test('a click on a queued thread picks its job', async () => {
  const jobs = [10, 3, 2].map((parallelism) => ({ arrival: 0, parallelism }));
  const policy = { timeSlice: 'none', minParallelism: 1 };
  const plan = await planOfText(
    scenarioWith({ system: { pools: [10] }, workload: { initWork: 0, jobs }, policy }),
  );
  const run = await LiveRun.of(plan);
  run.playThrough(1e6);
  const [frame, layout] = [run.frame(), layOut(outlineOf(plan), plan.poolSizes, 362, 420)];
  const picked = pileIn(frame.pools[0], layout.pools[0]).map(
    ({ box }) => selectionAt(layout, frame, centreOf(box)).job,
  );
  expect(picked).toEqual([1, 1, 1, 2, 2]);
});

test('a square fades only from one thread to another, and not at all at ten times the speed', () => {
  const progressAt = (speed, jobs) => {
    const [fades, cell] = [new Fades(), {}];
    return jobs.map((job, frame) => {
      // A job takes five seconds at a speed of 1.
      fades.advanceTo({ milliseconds: 20 * frame, jobTimes: (20 * frame * speed) / 5000 });
      return fades.follow(cell, job, job === null ? undefined : { job }).progress;
    });
  };
  expect(progressAt(1, [null, 1, 2, 2, null])).toEqual([1, 1, 0.2, 0.4, 1].map((own) => expect.closeTo(own)));
  expect(progressAt(10, [1, 2, 3, 4])).toEqual([1, 1, 1, 1]);
});

test('the legend has what the scenario can show, and no more', async () => {
  const symbolsOf = async (sections) => {
    const plan = await planOfText(scenarioWith(sections));
    const legend = legendFor({ outline: outlineOf(plan), frame: (await LiveRun.of(plan)).frame() });
    return Object.keys(legend)
      .filter((symbol) => legend[symbol])
      .join(' ');
  };
  expect(await symbolsOf({})).toBe('thread master queued idle believed flash');
  expect(await symbolsOf({ system: { processors: 4096, poolSize: 64 }, coordination: { latency: 1 } })).toBe(
    'idle thread crowded number corner message report',
  );
  const outage = [{ coordinator: 0, at: 1, for: 1 }];
  expect(await symbolsOf({ ...STEALING, faults: { cuts: outage, pauses: outage } })).toBe(
    'thread master queued guest idle believed message report move lost paused cut waiting unread',
  );
});
