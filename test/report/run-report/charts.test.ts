import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { PALE, STRONG } from '../../../dist/src/report/charts/job-colours.js';
import { coordinatorFigures } from '../../../dist/src/report/run-report/coordinator-charts.js';
import { jobColours } from '../../../dist/src/report/run-report/timeline.js';
import { numapoolJson } from '../../helpers/cli.js';
import { readChart } from '../../helpers/read-chart.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

const newFolder = scratchFolders();

async function report(scenario) {
  const folder = newFolder();
  const [file, page, csv] = ['scenario.json', 'run.html', 'jobs.csv'].map((name) => join(folder, name));
  writeFileSync(file, JSON.stringify(scenario));
  const result = await numapoolJson(['run', file, '--engine', 'inline', '--report', page, '--jobs-csv', csv]);
  return {
    ...result,
    jobs: parse(readFileSync(csv), { columns: true, cast: true }),
    chart: (name, options) => readChart(readFileSync(join(folder, `run-${name}.svg`), 'utf8'), options),
  };
}

/**
 * Job 0 has two threads in pool 0 from time 10 to 110. Job 1 starts in pool 1 at 20, and from 30 to 130 has all of it
 * and the rest of pool 0. Each master works alone for 10 before and after.
 */
const twoJobs = (processors, policy) => ({
  system: { processors, poolSize: 4 },
  workload: {
    spread: 0,
    jobs: [
      { arrival: 0, parallelism: 2 },
      { arrival: 20, parallelism: 6 },
    ],
  },
  policy: { spanning: 'unlimited', ...policy },
  overheads: { model: 'none' },
});

/** For pools 0 and 1, the threads of jobs 0 and 1 at some times. */
const THREADS = {
  5: [
    [1, 0],
    [0, 0],
  ],
  11: [
    [2, 0],
    [0, 0],
  ],
  29: [
    [2, 0],
    [0, 1],
  ],
  31: [
    [2, 2],
    [0, 4],
  ],
  109: [
    [2, 2],
    [0, 4],
  ],
  111: [
    [1, 2],
    [0, 4],
  ],
  129: [
    [0, 2],
    [0, 4],
  ],
  131: [
    [0, 0],
    [0, 1],
  ],
};
const loadAt = (time, pool) => THREADS[time][pool][0] + THREADS[time][pool][1];
const covers =
  (time) =>
  ({ x: [from, to] }) =>
    from < time && time < to;

describe.each(['round-robin', 'fluid'])('two jobs in %s pools', (inPool) => {
  let run;
  beforeAll(async () => {
    run = await report(twoJobs(8, inPool === 'fluid' && { inPool }));
  });

  test('the timeline gives each job a hue of its own, and its processors at each time', () => {
    const { boxes, texts } = run.chart('timeline');
    const lanes = [0, 1].map((pool) => {
      const { y } = texts.find(({ text }) => text === `Pool ${pool}`);
      return boxes.find(({ fill, top, bottom }) => fill === 'none' && top < y && y < bottom);
    });
    const processorsAt = (time, lane, colour) =>
      boxes
        .filter(({ fill, top, bottom }) => fill === colour && top >= lane.top && bottom <= lane.bottom)
        .filter(covers(time))
        .reduce(
          (sum, { top, bottom }) => sum + Math.round((4 * (bottom - top)) / (lane.bottom - lane.top)),
          0,
        );
    for (const [time, threads] of Object.entries(THREADS)) {
      const drawn = lanes.map((lane) =>
        [PALE[0], STRONG[1]].map((colour) => processorsAt(time, lane, colour)),
      );
      expect(drawn, `at ${time}`).toEqual(threads);
    }
  });

  test("the timeline has a spanning job's decisions and messages at their times", () => {
    const { x, boxes, texts, links } = run.chart('timeline');
    const { y } = texts.find(({ text }) => text === 'Coordinator');
    const decisions = boxes.filter(({ fill, top, bottom }) => fill === STRONG[1] && top < y && y < bottom);
    expect(decisions.map(({ x: [from, to] }) => (from + to) / 2)).toEqual([x.near(20), x.near(30)]);
    expect(links.slice(0, 7).map(({ points }) => points[1][0])).toEqual(
      [20, 30, 30, 30, 130, 130, 130].map((time) => x.near(time)),
    );
  });

  test.each([0, 1])("the load chart has pool %d's threads and size", (pool) => {
    const chart = run.chart('load', {
      yTicks: (_, index, { length }) => Math.floor((2 * index) / length) === pool,
    });
    const label = chart.texts.find(({ text }) => text === `Pool ${pool}`);
    expect(chart.y.read(label.y)).toEqual(chart.y.near(2));
    const { points } = chart.areas[pool];
    for (const time of Object.keys(THREADS)) {
      expect(points.find(([at]) => at > time)[1], `at ${time}`).toEqual(chart.y.near(loadAt(time, pool)));
    }
    expect(chart.lines[pool].points[0]).toEqual(chart.near(0, 4));
  });
});

test('the load chart draws waiting threads above the size of a pool', async () => {
  const scenario = { ...twoJobs(4, { minParallelism: 1 }), system: { processors: 6, poolSize: 6 } };
  const chart = (await report(scenario)).chart('load');
  const heights = chart.areas.map(({ fill, points }) => [fill, points.find(([at]) => at > 50)[1]]);
  expect(heights).toEqual([
    [chart.legend["Threads within the pool's size"], chart.y.near(6)],
    [chart.legend['Threads beyond it'], chart.y.near(8)],
  ]);
});

test('with many pools, each strip has the shade of its load', async () => {
  const chart = (await report(twoJobs(32, { spanning: 'none', minParallelism: 1 }))).chart('load', {
    steps: 'y',
  });
  const shadesAt = (time) => chart.boxes.filter(covers(time)).map(({ row, fill }) => [row, fill]);
  const { 'to 0.5': light, 'to 1.5': heavy } = chart.legend;
  expect(shadesAt(15.1)).toEqual([['0', light]]);
  expect(shadesAt(60.1)).toEqual([
    ['0', light],
    ['1', heavy],
  ]);
});

describe('a stream of jobs', () => {
  let run;
  beforeAll(async () => {
    run = await report({
      system: { poolSize: 20 },
      workload: { classes: [{ name: 'small', meanParallelism: 4 }, { name: 'large' }] },
      coordination: { coordinators: 3, latency: 1, decisionTime: 8 },
      run: { jobs: 200, warmup: 0 },
    });
  });
  const percentUpTo = (jobs, time) =>
    (100 * jobs.filter(({ response }) => response <= time).length) / jobs.length;

  /** The charts' histograms keep times to about a percent. */
  function expectShare(percent, jobs, time) {
    expect(percent).toBeGreaterThan(percentUpTo(jobs, time * 0.99) - 100 / jobs.length);
    expect(percent).toBeLessThan(percentUpTo(jobs, time * 1.01) + 100 / jobs.length);
  }

  test("the distribution's bars add up to the jobs that ended by then, and its rules stand at their times", () => {
    const { x, boxes, rules } = run.chart('response-times');
    let percent = 0;
    for (const box of boxes) {
      percent += box.y[1] - box.y[0];
      expectShare(percent, run.jobs, box.x[1]);
    }
    expect(percent).toBeCloseTo(100, 1);
    const { meanResponseTime, responseTimePercentiles: ranks } = run.metrics;
    expect(rules.slice(1).map(({ ends }) => ends[0][0])).toEqual(
      [ranks.p50, meanResponseTime, ranks.p99].map((time) => x.near(time)),
    );
  });

  test.each(['small', 'large'])("the curve and marks of class %s follow its jobs' times", (name) => {
    const { y, legend, lines, dots } = run.chart('classes');
    const marks = dots.filter(({ fill }) => fill === legend[name]).map(({ at }) => at);
    expect(marks.map(([, percent]) => percent)).toEqual([10, 50, 90].map((percent) => y.near(percent)));
    const { points } = lines.find(({ stroke }) => stroke === legend[name]);
    const jobs = run.jobs.filter((job) => job.class === name);
    for (const [time, percent] of [...marks, ...points]) expectShare(percent, jobs, time);
  });

  test("each pool's bar has its parts, in the legend's colours", () => {
    const { x, legend, boxes } = run.chart('processor-time');
    const { pools, processorTime, utilization } = run.metrics;
    const rows = [
      ['All pools', { ...processorTime, utilization }],
      ...pools.map((own, at) => [`Pool ${at}`, own]),
    ];
    const keys = {
      Useful: 'useful',
      'In-pool': 'inPool',
      Spanning: 'spanning',
      'Run queue': 'runQueue',
      Cache: 'cacheLoad',
    };
    for (const [name, shares] of rows) {
      const wanted = Object.entries(legend).map(([label, colour]) => [
        colour,
        x.near(100 * (shares[keys[label.replace(/ [\d.]+%$/, '')]] ?? 1 - shares.utilization)),
      ]);
      const own = boxes.filter(({ row }) => row === name);
      expect(own.map(({ fill, x: [from, to] }) => [fill, to - from])).toEqual(wanted);
      expect(own.at(-1).x[1]).toEqual(x.near(100));
    }
  });

  test("each phase's bar is as long as its mean time", () => {
    const { x, boxes } = run.chart('phases');
    expect(Object.fromEntries(boxes.map((box) => [box.row.toLowerCase(), box.x[1]]))).toEqual(
      Object.fromEntries(
        Object.entries(run.metrics.meanPhaseTimes).map(([name, time]) => [name, x.near(time)]),
      ),
    );
  });

  test.each([
    ['busy', ({ utilization }) => 100 * utilization],
    ['wait', ({ meanQueueWait }) => meanQueueWait],
    ['messages', ({ messages }) => messages],
  ])("each coordinator's bar in the %s chart stands at its number and its value", (name, measure) => {
    const chart = run.chart(`coordinator-${name}`);
    expect(chart.boxes.map(({ x, y }) => [(x[0] + x[1]) / 2, y[1]])).toEqual(
      run.coordination.coordinators.map((own, number) => chart.near(number, measure(own))),
    );
  });
});

test("the outline of many coordinators passes through each one's value", () => {
  const coordinators = Array.from({ length: 70 }, (_, number) => ({ messages: 10 + ((number * 7) % 13) }));
  const chart = readChart(coordinatorFigures({ coordination: { coordinators }, scenario: {} })[0].svg.source);
  const heightAt = (number) => chart.areas[0].points.find(([at]) => at > number - 0.1)[1];
  expect([...coordinators.keys()].map(heightAt)).toEqual(
    coordinators.map(({ messages }) => chart.y.near(messages)),
  );
});

test('a long job keeps its colour to itself, and six jobs in a row have six hues', () => {
  const job = (number, pools, lastRan) => ({
    number,
    pools: new Set(pools),
    firstRan: 100 * number,
    lastRan,
  });
  const later = Array.from({ length: 20 }, (_, at) => job(at + 1, at % 2 ? [0] : [0, 1], 100 * at + 150));
  const [long, ...others] = jobColours([job(0, [0], 5000), ...later]).values();
  expect(others).not.toContain(long);
  const hues = [long, ...others.slice(0, 5)].map(
    (colour) => [...STRONG, ...PALE].indexOf(colour) % STRONG.length,
  );
  expect(new Set(hues).size).toBe(6);
});
