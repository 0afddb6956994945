import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { parseSetting } from '../../dist/src/core/scenario/read.js';
import { resultsCsv } from '../../dist/src/report/sweep-csv.js';
import { planOfData, readDocument } from '../../dist/src/shell/scenarios.js';
import { readingOf } from '../../dist/src/study/sweep/reading.js';
import { correctionSince } from '../../dist/src/study/sweep/revisions.js';
import { runSweep } from '../../dist/src/study/sweep/run-sweep.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { onThisThread } from '../study/sweep/sweeps.js';
import { fixturesOf, RELEASES } from './fixtures.js';

const FIRST = fixturesOf('0.1.0');

const newFolder = scratchFolders();

function copyOf(folder, file, fixtures = FIRST) {
  const out = join(newFolder(), 'out');
  cpSync(join(fixtures, folder), out, { recursive: true });
  const notes = [];
  const sweep = async (...sets) =>
    runSweep((await readDocument(join(fixtures, file))).with(sets.map(parseSetting)), {
      out,
      runner: onThisThread,
      onNote: (text) => notes.push(text),
    });
  return { out, notes, sweep };
}

const storedResults = (folder, fixtures = FIRST) =>
  readFileSync(join(fixtures, folder, 'results.csv'), 'utf8');
const fingerprints = (csv) => parse(csv, { columns: true }).map(({ fingerprint }) => fingerprint);

describe.each(RELEASES)('of release %s', (release) => {
  const fixtures = fixturesOf(release);
  const finished = storedResults('sweep-finished', fixtures);
  const runs = fingerprints(finished).length;

  test('a finished sweep opens with no new run, and gives the same results.csv', async () => {
    const { sweep } = copyOf('sweep-finished', 'sweep.yaml', fixtures);
    for (const outcome of [await sweep(), await sweep()]) {
      expect(outcome.host).toMatchObject({ newRuns: 0, storedRuns: runs });
      expect(resultsCsv(outcome)).toBe(finished);
    }
  });

  test('a half-finished sweep resumes to the results of the finished one', async () => {
    const outcome = await copyOf('sweep-half-finished', 'sweep.yaml', fixtures).sweep();
    expect(outcome.host).toMatchObject({ newRuns: runs - 3, storedRuns: 3 });
    expect(resultsCsv(outcome)).toBe(finished);
  });
});

test('stored runs of a log give the makespan that new ones do', async () => {
  const [stored, fresh] = [copyOf('sweep-log', 'log.yaml'), copyOf('sweep-log', 'log.yaml')];
  rmSync(join(fresh.out, 'runs'), { recursive: true });
  const outcomes = [await stored.sweep(), await fresh.sweep()];
  expect(outcomes.map(({ host }) => host.newRuns)).toEqual([0, 2]);
  const [old, today] = outcomes.map(({ points }) => points.map(({ measures }) => measures.makespan.mean));
  expect(old).toEqual(today);
  expect(Math.min(...old)).toBeGreaterThan(0);
});

describe('a folder grows', () => {
  test('by a value in the middle of a list, and keeps one that is dropped', async () => {
    const { sweep } = copyOf('sweep-finished', 'sweep.yaml');
    expect((await sweep('sweep.workload.load=[0.5, 0.6]')).host).toMatchObject({ newRuns: 4, storedRuns: 4 });
    expect(resultsCsv(await sweep())).toBe(storedResults('sweep-finished'));
  });

  test('by a key that 0.1.0 did not have, whose default finds the stored runs', async () => {
    const sets = ['sweep.system.poolSize=[15]', 'sweep.workload.load=[0.4]', 'sweep.workload.workCv=[1, 0]'];
    const { host, points } = await copyOf('sweep-finished', 'sweep.yaml').sweep(...sets);
    expect(host).toMatchObject({ newRuns: 2, storedRuns: 2 });
    expect(points[1].replications[0].fingerprint).toBe(fingerprints(storedResults('sweep-finished'))[0]);
  });

  test('by a value and a replication, though it was never finished', async () => {
    const sets = ['sweep.workload.load=[0.4, 0.6, 0.2]', 'run.replications=3'];
    const { host } = await copyOf('sweep-half-finished', 'sweep.yaml').sweep(...sets);
    expect(host).toMatchObject({ newRuns: 15, storedRuns: 3 });
  });
});

test.each(['sweep-finished', 'sweep-half-finished'])(
  '%s refuses another seed, and still opens',
  async (folder) => {
    const { sweep } = copyOf(folder, 'sweep.yaml');
    await expect(sweep('run.seed=2')).rejects.toThrow('holds a different study');
    expect(resultsCsv(await sweep())).toBe(storedResults('sweep-finished'));
  },
);

describe('a folder keeps the defaults that it began with', () => {
  test("for a log's INIT, FINAL and spread, in its new runs too", async () => {
    const { out, sweep } = copyOf('sweep-log', 'log.yaml');
    rmSync(join(out, 'runs', '1-0.json'));
    const resumed = await sweep();
    expect(resumed.host).toMatchObject({ newRuns: 1, storedRuns: 1 });
    expect(resultsCsv(resumed)).toBe(storedResults('sweep-log'));
    expect(resumed.notes.join()).toMatch(/keeps the defaults .*workload.initWork = 10/);
    expect(resumed.warnings.map(({ code }) => code)).not.toContain('ignored-key');
    expect(resumed.resolved.workload).toMatchObject({ initWork: 10, finalWork: 10, spread: 10 });
  });

  test('when it grows after the log has moved', async () => {
    const { host, points } = await copyOf('sweep-log', 'log.yaml').sweep('sweep.system.poolSize=[6, 24]');
    expect(host).toMatchObject({ newRuns: 1, storedRuns: 1 });
    expect(points[0].scenario.workload.initWork).toBe(10);
  });

  test("for a large machine's warm-up and length", async () => {
    const outcome = await copyOf('sweep-large', 'large.yaml').sweep();
    expect(outcome.host).toMatchObject({ newRuns: 0, storedRuns: 1 });
    expect(outcome.points[0].scenario.run).toMatchObject({ jobs: 10_000, warmup: 500 });
    expect(outcome.warnings).toMatchObject([{ code: 'too-short' }]);
  });
});

describe('runs that a correction may have changed', () => {
  test('are set aside with a note and done again, once', async () => {
    const { out, notes, sweep } = copyOf('sweep-mechanisms', 'mechanisms.yaml');
    const outcome = await sweep();
    expect(outcome.host).toMatchObject({ newRuns: 5, storedRuns: 1, supersededRuns: 5 });
    expect(notes.join()).toMatch(
      /5 stored runs .* gang scheduling, process control, barriers, pool resizing, the test of sat/,
    );
    expect(readdirSync(join(out, 'superseded', 'revision-1'))).toHaveLength(5);
    expect((await sweep()).host).toMatchObject({ newRuns: 0, storedRuns: 6, supersededRuns: 0 });
  });

  test('are those of tokens and resizing in a folder of 0.2.0', async () => {
    const { notes, sweep } = copyOf('sweep-mechanisms', 'mechanisms.yaml', fixturesOf('0.2.0'));
    expect((await sweep()).host).toMatchObject({ newRuns: 2, storedRuns: 2, supersededRuns: 2 });
    expect(notes.join()).toMatch(/2 stored runs .* tokens.* resized pools/);
  });

  test('include a batch that has batch means, and gangs that end before their coordinator knows', async () => {
    const [{ scenario, replications }] = (await copyOf('sweep-log', 'log.yaml').sweep()).points;
    const reading = readingOf(await planOfData(scenario));
    const run = { ...replications[0], batchMeans: [1, 2] };
    const batch = { ...reading, isBatch: true };
    expect(correctionSince(2, scenario, run, reading)).toBeUndefined();
    expect(correctionSince(2, scenario, run, batch)).toMatch('arrive together');
    expect(correctionSince(2, scenario, { ...run, batchMeans: [] }, batch)).toBeUndefined();

    const gangs = (latency) => ({
      ...scenario,
      workload: { ...scenario.workload, finalWork: 0 },
      policy: { ...scenario.policy, inPool: 'gang' },
      coordination: { ...scenario.coordination, latency },
    });
    expect(correctionSince(2, gangs(1), run, reading)).toMatch('spanning gangs');
    expect(correctionSince(2, gangs(0), run, { ...reading, log: undefined })).toBeUndefined();
  });

  test('include those of a log whose bandwidths were ignored', async () => {
    const [{ scenario, replications }] = (await copyOf('sweep-log', 'log.yaml').sweep()).points;
    const reading = readingOf(await planOfData(scenario));
    const withColumn = { ...reading, log: { ...reading.log, hasBandwidthColumn: true } };
    const limited = { ...scenario, system: { ...scenario.system, bandwidth: 10 } };
    expect(correctionSince(3, limited, replications[0], withColumn)).toMatch('bandwidths');
    expect(correctionSince(3, limited, replications[0], reading)).toBeUndefined();
    expect(correctionSince(3, scenario, replications[0], withColumn)).toBeUndefined();
  });

  test('include those of a log or a machine that was read differently', async () => {
    const [{ scenario, replications }] = (await copyOf('sweep-log', 'log.yaml').sweep()).points;
    const [run] = replications;
    const today = readingOf(await planOfData(scenario));
    const { log } = today;
    const since = (reading) => correctionSince(1, scenario, run, { ...today, ...reading });
    expect(since({})).toBeUndefined();
    for (const figure of ['jobs', 'threads', 'work', 'span']) {
      expect(since({ log: { ...log, [figure]: 0.6 * log[figure] } }), figure).toBe('the reading of logs');
    }
    expect(since({ processors: 24 })).toBe('the reading of machine files');
  });
});

test('a folder survives another version number, and keys that its version did not have', async () => {
  const { out, sweep } = copyOf('sweep-finished', 'sweep.yaml');
  await sweep();
  const edit = (name, change) => {
    const data = JSON.parse(readFileSync(join(out, name), 'utf8'));
    change(data);
    writeFileSync(join(out, name), JSON.stringify(data));
  };
  edit('study.json', (marker) => Object.assign(marker, { numapool: '0.1.7' }));
  edit('points/0.json', ({ settings }) => delete settings.coordination);
  expect((await sweep()).host.newRuns).toBe(0);
  expect(existsSync(join(out, 'points/4.json'))).toBe(false);
});
