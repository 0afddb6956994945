import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { formatEstimate } from '../../dist/src/core/support/words.js';
import { PALE } from '../../dist/src/report/charts/job-colours.js';
import { OUTAGE_COLOURS } from '../../dist/src/report/charts/palette.js';
import { checkSummary } from '../../dist/src/report/check-summary.js';
import { formatTime } from '../../dist/src/report/describe.js';
import { PerfettoTrace } from '../../dist/src/report/perfetto.js';
import { runSummary } from '../../dist/src/report/run-summary.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { numapool } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { outputsOf, traceOn } from './outputs.js';

const newFolder = scratchFolders();
const oneLine = (text) => text.replace(/\s+/g, ' ');

/** Two threads of 100 begin in pool 0 at time 1. It is paused from 30 to 70, and pool 1 loses its reports at 20 and 40. */
const oneJob = (policy = {}) => ({
  system: { processors: 4, poolSize: 2 },
  workload: { spread: 0, initWork: 0, finalWork: 0, jobs: [{ arrival: 0, parallelism: 2, work: 200 }] },
  policy,
  overheads: { model: 'none' },
  coordination: { latency: 1, loadInterval: 20, messageTime: 0.5 },
  faults: {
    cuts: [{ pool: 1, at: 15, for: 30 }],
    pauses: [
      { pool: 0, at: 30, for: 20 },
      { pool: 0, at: 50, for: 20 },
      { coordinator: 0, at: 120, for: 500 },
    ],
  },
});

const stream = (sections) => ({
  system: { poolSize: 10 },
  coordination: { latency: 1, coordinators: 2, loadInterval: 10, messageTime: 0.1 },
  faults: {
    loss: 0.05,
    jitter: 0.5,
    cuts: [{ coordinator: 1, at: 100, for: 50 }],
    pauses: [{ pool: 0, at: 0, for: 3, every: 7 }],
  },
  run: { jobs: 12, warmup: 0 },
  ...sections,
});

describe.each(['round-robin', 'fluid'])('a cut and a pause of %s pools', (inPool) => {
  let run;
  beforeAll(async () => {
    run = await outputsOf(oneJob({ inPool }), newFolder());
  });

  test('the summary and the page name the faults, and count what they cost', () => {
    expect(oneLine(run.stdout)).toMatch(
      /with 1 cut and 3 pauses.*Losses 2 lost for good, 0 resent.*Reading \d/,
    );
    expect(run.text).toMatch(/Coordinator reading\d.*Messages lost for good2\s*Messages resent0/s);
  });

  test('the trace has each window, cut off where the run ends, and each lost message', () => {
    const faults = run.slices.filter(({ cat }) => cat === 'fault');
    expect(faults.map(({ process, name, time, until }) => [process, name, time, until])).toEqual([
      ['pool 1', 'cut', 15, 45],
      ['pool 0', 'pause', 30, 70],
      ['coordinator', 'pause', 120, 141],
    ]);
    const lost = { process: 'pool 1', name: 'lost loadReport', args: { to: 'coordinator 0' } };
    expect(run.instants).toMatchObject([20, 40].map((time) => ({ ...lost, time })));
  });

  test('the timeline shades the pause and the cut, and shows no work in the pause', () => {
    expect([25, 35, 65, 75].map((time) => run.processorsAt(time, PALE[0])[0])).toEqual([2, 0, 0, 2]);
    expect(run.processorsAt(50, OUTAGE_COLOURS.pause)).toEqual([2, 0]);
    const { boxes, legend, x } = run.chart('timeline');
    expect(boxes.filter(({ fill }) => fill === legend['Cut off'])).toMatchObject([
      { x: [x.near(15), x.near(45)] },
    ]);
  });

  test.each(['30:95', '45:95'])(
    'the window %s, which opens in the pause, shows no work until it ends',
    async (window) => {
      const { slices } = await outputsOf(oneJob({ inPool }), newFolder(), ['--window', window]);
      const starts = slices.filter(({ cat }) => cat === 'para').map(({ time }) => time);
      expect(Math.min(...starts)).toBe(70);
    },
  );
});

test("with pauses, a trace's switches and work still add up to the run's", async () => {
  const plan = await planOfData({
    ...oneJob({ timeSlice: 4 }),
    workload: { jobs: [0, 0, 0].map((arrival) => ({ arrival, parallelism: 2 })) },
    overheads: { cacheLoad: 0.7 },
    faults: { pauses: [{ pool: 0, at: 0, for: 0.3, every: 0.8 }] },
  });
  const { processorTime, utilization, measuredTime } = (await simulate(plan, { engine: 'inline' })).metrics;
  const { traceEvents } = JSON.parse(`${await traceOn(plan, { engine: 'inline' })}]}`);
  const share = (...kinds) =>
    traceEvents.reduce((sum, { cat, dur }) => sum + (kinds.includes(cat) ? dur : 0), 0) /
    (4e6 * measuredTime);
  expect(processorTime.cacheLoad).toBeGreaterThan(0.001);
  expect(share('overhead')).toBeCloseTo(processorTime.cacheLoad + processorTime.runQueue, 6);
  expect(share('overhead', 'init', 'para', 'final')).toBeCloseTo(utilization, 6);
});

test('windows that repeat very often fill a trace, and no more', async () => {
  const plan = await planOfData({
    ...oneJob(),
    faults: { cuts: [{ pool: 1, at: 50, for: 1e-5, every: 2e-5 }] },
  });
  const { recorder } = new PerfettoTrace(plan, { write() {} });
  await simulate(plan, { engine: 'inline', watcher: recorder });
  expect([recorder.wasCutShort, recorder.endedAt / 1e6]).toEqual([true, expect.closeTo(52, 1)]);
});

test.each([
  { policy: { balancer: 'steal' } },
  { coordination: { latency: 1, coordinators: 2, loadInterval: 10, structure: 'tree' } },
])('the trace of faults with %o is the same on every engine', async (sections) => {
  const plan = await planOfData(stream(sections));
  const reference = await traceOn(plan, { engine: 'sequential' });
  expect(reference).toContain('"lost loadReport"');
  for (const options of [{ engine: 'inline' }, { workers: 2 }]) {
    expect((await traceOn(plan, options)) === reference).toBe(true);
  }
});

test('check describes each fault', async () => {
  expect(oneLine(checkSummary(await planOfData(stream({ timeUnit: 'ms' }))))).toContain(
    '0.1 ms to read a message, load reports every 10 ms ' +
      'Faults 5% loss, jitter 0.5 ms, 1 cut, 1 pause; a lost reliable message is sent again after 4 ms ' +
      'Cuts coordinator 1 at 100 ms for 50 ms Pauses pool 0 at 0 ms for 3 ms, every 7 ms',
  );
});

test("a summary gives each coordinator's reading, and a run without faults says nothing of them", async () => {
  const summaryOf = async (plan) => runSummary(plan, await simulate(plan, { engine: 'inline' }));
  expect(await summaryOf(await planOfData(stream()))).toMatch(/Busy +Reading .*\n +0 +0.0% +[56]\.\d% /);
  const plan = await planOfData(stream({ faults: {}, coordination: { latency: 1, coordinators: 2 } }));
  expect((await summaryOf(plan)) + checkSummary(plan)).not.toMatch(/fault|los[st]|read(ing| a)|recover/i);
});

test("a sweep's table, files and page give losses and reading", async () => {
  const folder = newFolder();
  const [file, out] = [join(folder, 'sweep.json'), join(folder, 'out')];
  writeFileSync(file, JSON.stringify({ ...oneJob(), sweep: { 'coordination.messageTime': [0, 0.5] } }));
  const { stdout } = await numapool(['sweep', file, '--out', out, '--workers', '1']);
  expect(stdout).toMatch(/Reading.*Lost.*Resent/s);
  for (const name of ['results.csv', 'summary.csv']) {
    const rows = parse(readFileSync(join(out, name)), { columns: true, cast: true });
    expect(rows).toMatchObject(Array(2).fill({ lost: 2, resent: 0 }));
    expect(rows.map(({ readingUtilization }) => Math.sign(readingUtilization))).toEqual([0, 1]);
  }
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Reading<.*Lost<.*Resent</);
});

describe('a stream of jobs whose coordinator is paused once', () => {
  const scenario = {
    system: { processors: 8, poolSize: 4 },
    workload: { load: 0.4, meanParallelism: 2 },
    policy: { inPool: 'fluid' },
    coordination: { latency: 1, loadInterval: 50 },
    faults: {
      pauses: [{ coordinator: 0, at: 15_000, for: 3000 }],
      cuts: [{ pool: 1, at: 20_000, for: 5, every: 100 }],
    },
    run: { jobs: 500, warmup: 0 },
  };
  let run;
  let metrics;
  beforeAll(async () => {
    run = await outputsOf(scenario, newFolder(), ['--window', '0:100']);
    ({ metrics } = await simulate(await planOfData(scenario), { engine: 'inline' }));
  });

  test.each([
    ['response-over-time', 'responseTime'],
    ['backlog-over-time', 'backlog'],
  ])('%s has its peak where the result does, and shades the faults', (name, field) => {
    const { boxes, lines, x, near } = run.chart(name);
    const { from, step, [field]: values } = metrics.overTime;
    const peak = Math.max(...values);
    const highest = lines
      .flatMap(({ points }) => points)
      .reduce((one, other) => (other[1] > one[1] ? other : one));
    expect(highest).toEqual(near(from + step * values.indexOf(peak), peak));
    expect(boxes.map((box) => box.x[0])).toEqual([x.near(15_000), x.near(20_000)]);
    expect(boxes.map((box) => Math.round(box.x[1] / 500))).toEqual([
      36,
      expect.closeTo((from + step * values.length) / 500, -0.3),
    ]);
  });

  test('the summary, the page and the chart give the time to recover', () => {
    const [{ time }] = metrics.recovery;
    expect(time).toBeGreaterThan(500);
    expect(oneLine(run.stdout)).toContain(
      `Fault from 15,000 to 18,000 ${formatTime(time)} (one replication; set run.replications`,
    );
    expect(run.text).toContain(`Time to recover${formatTime(time)}`);
    const { rules, x } = run.chart('backlog-over-time');
    expect(rules.at(-1).ends[0][0]).toEqual(x.near(18_000 + time));
  });

  const command = (name, ...settings) => {
    const cwd = newFolder();
    writeFileSync(join(cwd, 's.json'), JSON.stringify(scenario));
    const options = settings.flatMap((setting) => ['--set', setting]);
    return numapool([...name.split(' '), 's.json', ...options], { cwd }).then((done) => ({ ...done, cwd }));
  };

  test('a sweep, and a run of several replications, give the time to recover with an interval', async () => {
    const settings = ['sweep.faults.pauses[0].for=[1,3000]', 'run.replications=2'];
    const { stdout, cwd } = await command('sweep --out out --workers 1', ...settings);
    const [runs, points] = ['results', 'summary'].map((name) =>
      parse(readFileSync(join(cwd, `out/${name}.csv`)), { columns: true, cast: true }),
    );
    const [one, other] = runs.slice(2).map(({ recoveryTime }) => recoveryTime);
    const { recoveryTime, recoveryTimeHalfWidth } = points[1];
    expect(recoveryTime).toBeCloseTo((one + other) / 2);
    // Student's bound for one degree of freedom is 6.314.
    expect(recoveryTimeHalfWidth / Math.abs(one - other)).toBeCloseTo(6.314 / 2);
    expect(oneLine(stdout)).toContain(formatEstimate(recoveryTime, recoveryTimeHalfWidth));
    expect(stdout).toContain('Length of pause 0');

    const replicated = await outputsOf(
      { ...scenario, run: { ...scenario.run, replications: 2 } },
      newFolder(),
    );
    const figure = formatEstimate(recoveryTime, recoveryTimeHalfWidth);
    expect(oneLine(replicated.stdout)).toContain(`Fault from 15,000 to 18,000 ${figure}`);
    expect(replicated.text).toContain(`Time to recover${figure}`);
  });

  test('check names the point of a sweep that a warning is about', async () => {
    const { stderr } = await command('check', 'sweep.coordination.messageTime=[100,0]');
    expect(stderr).toContain('(overload): at coordination.messageTime = 100: coordinator 0 would need');
    expect(stderr).toContain('(one-off-fault): a cut or pause');
  });

  test('a swept fault of a pool that does not exist is traced to its --set', async () => {
    const { code, stderr } = await command('check', 'sweep.faults.cuts[0].pool=[1,2]');
    expect([code, stderr]).toEqual([2, expect.stringContaining('(--set sweep.faults.cuts[0].pool=[1,2])')]);
  });
});

test('a fault with too little before it has no time to recover, and says why', async () => {
  const { stdout, text } = await outputsOf(oneJob(), newFolder());
  for (const words of [oneLine(stdout), text])
    expect(words).toContain('unknown, as too little of the run came before');
});

test('loss alone is listed on the page, with no charts over time', async () => {
  const run = await outputsOf({ ...oneJob(), faults: { loss: 0.1 } }, newFolder());
  expect([run.text.includes('Faults: 10% loss'), run.hasChart('backlog-over-time')]).toEqual([true, false]);
});
