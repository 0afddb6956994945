import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadScenario, run } from '../../../dist/src/index.js';
import { certainty, method, verdicts } from '../../../dist/src/report/tune-report/findings.js';
import { headline } from '../../../dist/src/report/tune-report/headline.js';
import { tuneSummary } from '../../../dist/src/report/tune-summary.js';
import { planOfData, readDocument } from '../../../dist/src/shell/scenarios.js';
import { problemOf } from '../../../dist/src/study/tune/problem.js';
import { tune } from '../../../dist/src/study/tune/tune.js';
import { ROOT } from '../../helpers/cli.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { simulate } from '../../helpers/simulate.js';
import { scratchSweeps } from '../sweep/sweeps.js';
import { listOf, SMALL_SITE, TWO_SOCKETS } from './scenarios.js';

const newFile = scratchSweeps();
const save = scratchFiles();
const logOf = (count, lastHeading) =>
  save(
    `submit,cpus,runtime${lastHeading}\n${listOf(count)
      .map(({ arrival, parallelism }) => `${arrival},${parallelism},20${lastHeading && ',1'}\n`)
      .join('')}`,
  );
const tuned = async (scenario) => {
  const { file, out } = newFile(scenario);
  return tune(await problemOf(await readDocument(file)), { out, workers: 1 });
};
const summaryOf = (outcome) =>
  [headline, certainty, method, verdicts].flatMap((part) => part(outcome)).join(' ');
const leadOf = (outcome) => tuneSummary(outcome, 'out').split('\n\n')[0].replaceAll('\n', ' ');
const terminalOf = (outcome) => tuneSummary(outcome, 'out').replaceAll('\n', ' ');
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const baseline = ({ baselines }, kind) => baselines.find((each) => each.kind === kind);

/** Eight processors, on which a pool of more than four is slow. */
const SMALL_POOLS_WIN = {
  system: { processors: 8, poolSize: 8 },
  workload: { meanParallelism: 2, load: 0.4, threadWork: 30 },
  overheads: { threshold: 4, inPool: 0.1 },
  run: { jobs: 200, warmup: 20 },
};

describe('with generated jobs', () => {
  test("keeps a scenario's balancing, and says so", async () => {
    const policy = { balancer: 'push', balancing: { interval: 3 } };
    const outcome = await tuned({ ...SMALL_POOLS_WIN, policy, coordination: { latency: 0.1 } });
    expect(outcome.plan.scenario.policy).toMatchObject(policy);
    expect(outcome.notes).toContain('Every run has policy.balancer: push.');
  });

  test('finds the better layout, and measures the gain on other seeds than it searched', async () => {
    const outcome = await tuned(SMALL_POOLS_WIN);
    const own = baseline(outcome, 'own');
    expect(outcome.recommended).toMatchObject({ kind: 'winner', poolSizes: [4, 4] });
    expect(own.verdict).toBe('gain');
    expect(own.gain.mean).toBeCloseTo(own.responseTime.mean - outcome.winner.responseTime.mean, 6);
    expect(summaryOf(outcome)).toMatch(/Over one big pool: a gain of [\d.]+% ± [\d.]+%/);
    const seeds = Object.values(outcome.stages).map(({ points }) => points[0].scenario.run.seed);
    expect(seeds).toEqual([1, 1, 1, 2, 2]);
    expect(codesOf(outcome)).not.toContain('assumed-overheads');
  });

  test('says that there is no gain when no setting matters', async () => {
    const workload = { meanParallelism: 1, load: 0.01 };
    const overheads = { model: 'none' };
    const outcome = await tuned({
      ...SMALL_POOLS_WIN,
      system: { processors: 8, poolSize: 4 },
      workload,
      overheads,
    });
    expect(outcome.recommended).toMatchObject({ kind: 'own', poolSizes: [4, 4] });
    expect(summaryOf(outcome)).toMatch(/Over one big pool: no gain.* Over the file's own settings: no gain/);
  });

  test('puts no figure on the gain over a saturated baseline', async () => {
    const outcome = await tuned({ ...SMALL_POOLS_WIN, overheads: { threshold: 4, inPool: 2 } });
    expect(baseline(outcome, 'onePool')).toMatchObject({
      verdict: 'saturated',
      gain: null,
      responseTime: null,
    });
    expect(outcome.recommended.kind).toBe('winner');
    expect(summaryOf(outcome)).toContain('the gain has no figure');
  });

  test('recommends nothing when nothing keeps up', async () => {
    const workload = { meanParallelism: 1, load: 3, threadWork: 5 };
    const outcome = await tuned({ ...SMALL_POOLS_WIN, system: { processors: 2 }, workload });
    expect(outcome.recommended).toBeNull();
    expect(summaryOf(outcome)).toContain('No recommendation');
  });
});

describe('with assumed overheads', () => {
  let outcome;
  beforeAll(async () => {
    outcome = await tuned(SMALL_SITE);
  });

  test('warns, and leads with the range of the gain', () => {
    const { sensitivity } = outcome;
    expect(codesOf(outcome)).toContain('assumed-overheads');
    expect(sensitivity.map(({ memoryShare }) => memoryShare)).toEqual([0.02, 0.1, 0.3]);
    const [low, middle, high] = sensitivity.map(({ gain }) => gain);
    expect(low).toBeLessThan(middle);
    expect(middle).toBeLessThan(high);
    const range = [low, high].map((gain) => `${(100 * gain).toFixed(1)}%`).join(' to ');
    expect(leadOf(outcome)).toContain(range);
    expect(summaryOf(outcome)).toMatch(/winner (changes|does not change).*ignores NUMA/);
    expect(
      tuneSummary(outcome, 'out')
        .split('\n')
        .filter(({ length }) => length > 80),
    ).toEqual([]);
  });

  test('gives the gains that separate runs of the two layouts show', async () => {
    const { jobs, replications } = outcome.confirmedOn;
    const onePool = baseline(outcome, 'tunedOnePool') ?? baseline(outcome, 'onePool');
    const meanOf = async ({ settings }) => {
      const set = {
        ...settings,
        'policy.admission': 'when-idle',
        'overheads.memoryShare': 0.1,
        run: { ...SMALL_SITE.run, seed: 2, jobs, replications },
      };
      const scenario = await loadScenario(newFile(SMALL_SITE).file, { set });
      return (await run(scenario, { engine: 'inline' })).metrics.meanResponseTime;
    };
    const gain = 1 - (await meanOf(outcome.divided)) / (await meanOf(onePool));
    expect(outcome.sensitivity[1].gain).toBeCloseTo(gain, 9);
    expect(outcome.sensitivity[1].remoteSlowdown).toBeCloseTo(0.11, 9);
  });

  test('says what beats the recommendation where the winner changes', async () => {
    const workload = { ...SMALL_SITE.workload, meanParallelism: 4, load: 0.15 };
    const numaNodes = TWO_SOCKETS.numaNodes.map((node) => ({
      ...node,
      distances: node.id ? [60, 10] : [10, 60],
    }));
    const changing = await tuned({
      ...SMALL_SITE,
      system: { topology: { kind: 'listed', numaNodes } },
      workload,
    });
    const beaten = changing.comparisons.filter(({ faster }) => faster);
    expect(beaten.length).toBeGreaterThan(0);
    expect(beaten[0].faster.settings).not.toEqual(changing.recommended.settings);
    expect(summaryOf(changing)).toContain('The winner changes');
  });
});

describe('on a quiet machine of two nodes', () => {
  const QUIET = {
    system: SMALL_SITE.system,
    workload: { jobs: Array.from({ length: 30 }, (_, job) => ({ arrival: 1000 * job, parallelism: 4 })) },
    policy: { inPool: 'fluid' },
    overheads: { memoryShare: 0.3 },
  };

  test('compute-bound jobs stay in a node, with a warning that memory-bound ones would not', async () => {
    const outcome = await tuned(QUIET);
    expect(outcome.recommended.poolSizes).toEqual([4, 4]);
    expect(outcome.memoryBound.faster.poolSizes).toEqual([8]);
    const { message } = outcome.warnings.find(({ code }) => code === 'assumed-bandwidth');
    expect(message).toMatch(/quarter of its cores, the advice would not hold/);
    expect(terminalOf(outcome)).toMatch(
      /every job were memory-bound, .* slower than 1 pool of 8 \(.* against /,
    );
  });

  test('advice that suits a batch of memory-bound jobs is shown to fail when a third of them are', async () => {
    const jobs = Array(6).fill({ arrival: 0, parallelism: 4, work: 4000 });
    const workload = { jobs, initWork: 0, finalWork: 0, spread: 0 };
    const outcome = await tuned({ ...QUIET, workload });
    const [all, mixed] = outcome.memoryBound.mixes;
    expect([all.faster, mixed.faster.poolSizes]).toEqual([null, [8]]);
    expect(outcome.memoryBound.faster).toEqual(mixed.faster);
    expect(outcome.warnings.map(({ message }) => message).join()).toContain('would not hold');

    const { scenario } = outcome.recommended;
    const { metrics } = await simulate({
      ...scenario,
      system: { ...scenario.system, bandwidth: 8 },
      workload: { ...workload, jobs: jobs.map((job, index) => ({ ...job, bandwidth: index % 3 ? 0 : 4 })) },
    });
    expect(mixed.recommended.makespan).toBe(metrics.makespan);
    const slower = (100 * (metrics.makespan / mixed.rival.makespan - 1)).toFixed(1);
    expect(terminalOf(outcome)).toContain(`If one job in 3 were, it would be ${slower}% slower than 1 pool`);
    expect(terminalOf(outcome)).toMatch(/assumed to lose nothing on fewer threads.* --threads 4$/);
  });

  test.each([
    ['generated jobs', SMALL_SITE.workload],
    [
      'classes',
      {
        ...SMALL_SITE.workload,
        classes: [
          { name: 'a', bandwidth: 9 },
          { name: 'b', share: 2 },
        ],
      },
    ],
    ['a log', { trace: logOf(210, '') }],
    ['a log with a column of bandwidths but no limit', { trace: logOf(210, ',bandwidth') }],
  ])('all or a third of %s are made memory-bound', async (_, workload) => {
    const { stages } = await tuned({ ...QUIET, workload, run: SMALL_SITE.run });
    const boundPart = async (stage) => {
      const { jobs, classes } = await planOfData(stages[stage].points[0].scenario);
      return jobs
        ? jobs.bandwidth.filter((own) => own === 4).length / jobs.count
        : classes.reduce((part, { share, bandwidth }) => part + (bandwidth === 4 ? share : 0), 0);
    };
    expect(await boundPart('bandwidth')).toBeCloseTo(1, 9);
    expect(await boundPart('bandwidth-mixed')).toBeCloseTo(1 / 3, 9);
  });

  test("a batch's logged bandwidths are tuned for, and kept in the recommended scenario", async () => {
    const trace = save('submit,cpus,runtime,bandwidth\n0,4,100,20\n0,4,100,0\n');
    const outcome = await tuned({
      ...QUIET,
      system: { ...QUIET.system, bandwidth: 40 },
      workload: { trace },
    });
    const { scenario, makespan, poolSizes } = outcome.recommended;
    expect([poolSizes, outcome.memoryBound]).toEqual([[8], null]);
    expect(codesOf(outcome)).not.toContain('assumed-bandwidth');
    expect(scenario.workload.trace).toBeUndefined();
    expect((await simulate(scenario)).metrics.makespan).toBe(makespan);
  });

  test.each([
    [0.1, [4, 4]],
    [20, [8]],
  ])('jobs that draw %d of a bandwidth of 40 get pools of %j', async (bandwidth, sizes) => {
    const outcome = await tuned({
      ...QUIET,
      system: { ...QUIET.system, bandwidth: 40 },
      workload: { ...QUIET.workload, bandwidth },
    });
    expect(outcome.recommended.poolSizes).toEqual(sizes);
    expect(codesOf(outcome)).not.toContain('assumed-bandwidth');
  });
});

describe('with a log', () => {
  const trace = join(ROOT, 'scenarios/logs/synthetic.swf');
  const logged = (load, changes = {}) =>
    tuned({
      system: { processors: 8 },
      workload: { trace, traceOptions: { oversize: 'clamp', load } },
      overheads: { threshold: 4, inPool: 0.1 },
      policy: { timeSlice: 0.1 },
      ...changes,
    });

  test('uses fluid pools for many slices, shows EASY, and states the load', async () => {
    const outcome = await logged(0.4);
    expect(outcome.stages.confirm.points[0].scenario.policy.inPool).toBe('fluid');
    expect(outcome.recommended.scenario.policy.inPool).toBeUndefined();
    expect(outcome.notes.join()).toContain('fluid pools');
    expect(baseline(outcome, 'easy').settings['policy.admission']).toBe('easy');
    expect(outcome.offeredLoad).toBeCloseTo(0.4, 6);
    expect(summaryOf(outcome)).toMatch(/offered load is 40.0%.*Over EASY backfilling/);
    expect(codesOf(outcome)).not.toContain('overload');
  });

  test('claims no gain on a machine that the log overloads', async () => {
    const outcome = await logged(1.2);
    expect(codesOf(outcome)).toContain('overload');
    expect(leadOf(outcome)).toMatch(/^[^%]*overload the machine[^%]*$/);
    expect(terminalOf(outcome) + summaryOf(outcome)).not.toMatch(/Confirmed|a gain of|pools pay|faster/);
  });

  test("says beside the gain that one big pool's overheads overload the machine", async () => {
    const outcome = await logged(0.85);
    expect(codesOf(outcome)).toContain('overload');
    expect(leadOf(outcome)).toMatch(/%.*overloaded in some of these runs/);
    expect(terminalOf(outcome)).not.toContain('Confirmed');
  });
});

describe('with given jobs', () => {
  test("searches the first half of a log's range and confirms on the second, with an interval", async () => {
    const traceOptions = { firstJob: 50, maxJobs: 300, oversize: 'clamp', load: 0.4 };
    const workload = { trace: join(ROOT, 'scenarios/logs/synthetic.swf'), traceOptions, spread: 0 };
    const outcome = await tuned({ ...SMALL_POOLS_WIN, workload, policy: { timeSlice: 100 } });
    const ranges = ['search-1', 'confirm'].map(
      (stage) => outcome.stages[stage].points[0].scenario.workload.traceOptions,
    );
    expect(ranges).toMatchObject([
      { firstJob: 50, maxJobs: 150 },
      { firstJob: 200, maxJobs: 150 },
    ]);
    expect(baseline(outcome, 'onePool').gain.interval.halfWidth).toBeGreaterThan(0);
    expect(outcome.recommended.scenario.workload.traceOptions).toEqual(traceOptions);
  });

  test('holds out the later jobs of a list, in whatever order it is written', async () => {
    const jobs = listOf(200);
    const { stages } = await tuned({
      ...SMALL_POOLS_WIN,
      workload: { jobs: jobs.toReversed(), threadWork: 30 },
    });
    expect(stages['search-1'].points[0].scenario.workload.jobs).toEqual(jobs.slice(0, 100));
    expect(stages.confirm.points[0].scenario.workload.jobs).toEqual(jobs.slice(100));
  });

  test('calls a gain unconfirmed when there are too few jobs to hold any out', async () => {
    const outcome = await tuned({ ...SMALL_POOLS_WIN, workload: { jobs: listOf(120), threadWork: 30 } });
    expect(baseline(outcome, 'own')).toMatchObject({ verdict: 'unconfirmed', gain: { interval: null } });
    expect(summaryOf(outcome)).toContain('Not confirmed');
  });
});
