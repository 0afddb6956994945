/** Benchmarks of `numapool launch`. Each takes a size, so that it can be tried quickly. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import seedrandom from 'seedrandom';
import { medians, numapool, peakMegabytes, timed } from './measure.mjs';

const LOAD = 0.7;
const MEAN_JOB_SECONDS = 0.6;

export const LAUNCH_BENCHMARKS = {
  /**
   * The simulator is first given the work that was planned for each job. On a shared host the same loop does not
   * always take the same time, so it is then given the CPU time that each job really used.
   */
  'launch-model'({ folder, show, seconds = 60 }) {
    const processors = Math.min(4, 2 * Math.floor(availableParallelism() / 2));
    if (processors === 0) return console.log('  With one processor, there are no two pools to compare.');
    const jobs = randomJobs(processors, seconds);
    const list = save(folder, jobs.map(busyLineMaker()).join('\n'));

    for (const [name, poolSize] of [
      ['two pools', processors / 2],
      ['one pool', processors],
    ]) {
      const scenarioOf = (listed) =>
        save(
          folder,
          JSON.stringify({
            system: { processors, poolSize },
            workload: { jobs: listed, initWork: 0, finalWork: 0, spread: 0 },
            policy: { admission: 'when-idle', inPool: 'fluid' },
            overheads: { model: 'none' },
          }),
        );
      const scenario = scenarioOf(jobs);
      const log = `${scenario}.csv`;
      timed(numapool('launch', list, '--scenario', scenario, '--log', log));
      const rows = parse(readFileSync(log), { columns: true }).sort((one, other) => one.line - other.line);
      const asRun = jobs.map((job, index) => ({ ...job, work: Number(rows[index].cpu_seconds) }));
      const measured = total(rows, (row) => row.end - row.arrival) / rows.length;
      show(`${jobs.length} jobs in ${name}, measured mean response`, measured, 's');
      show(
        'CPU time used ÷ work planned',
        total(asRun, (job) => job.work) / total(jobs, (job) => job.work),
        '',
      );
      for (const [given, file] of [
        ['the planned work', scenario],
        ['the CPU time used', scenarioOf(asRun)],
      ]) {
        const { metrics } = JSON.parse(timed(numapool('run', file, '--engine=inline', '--json')).stdout);
        const error = 100 * Math.abs(metrics.meanResponseTime / measured - 1);
        show(`the simulator's error, given ${given}`, error, '%', { atMost: 10 });
      }
    }
  },

  'launch-speed'({ folder, show, jobs = 2000 }) {
    if (spawnSync('parallel', ['--version']).error)
      return console.log('  Without GNU parallel, this is left out.');
    const list = save(folder, 'true\n'.repeat(jobs));
    const runs = medians(
      { launch: numapool('launch', list), parallel: ['parallel', '--plain', '::::', list] },
      3,
    );
    show(`${jobs.toLocaleString('en')} empty jobs, launch`, runs.launch.seconds, 's');
    show('the same under GNU parallel', runs.parallel.seconds, 's');
    show('launch ÷ GNU parallel', runs.launch.seconds / runs.parallel.seconds, '', { atMost: 1 });
  },

  /** The shorter list is long enough to fill the 10,000 lines that the launcher reads ahead. */
  'launch-memory'({ folder, show, jobs = 100_000 }) {
    const [short, long] = [jobs / 5, jobs].map((count) => {
      const list = save(folder, Array.from({ length: count }, (_, job) => `true ${job}\n`).join(''));
      const { megabytes } = peakMegabytes(numapool('launch', list, '--log', `${list}.csv`));
      show(`peak memory, ${count.toLocaleString('en')} lines`, megabytes, 'MB');
      return megabytes;
    });
    show('the longer ÷ the shorter', long / short, '', { atMost: 1.1 });
  },

  /** The output passes through TMPDIR, which needs room for it, and then through a pipe. */
  'launch-output'({ folder, show, bytes = 1e9 }) {
    const [small, large] = [bytes / 100, bytes].map((size) => {
      const launch = numapool('launch', save(folder, `head -c ${size} /dev/zero`));
      const { megabytes, stdout } = peakMegabytes(launch, ['sh', '-c', '"$@" | wc -c', 'sh']);
      if (Number(stdout) !== size) throw new Error(`${stdout.trim()} of ${size} bytes were printed`);
      show(`peak memory, a job that prints ${(size / 1e6).toLocaleString('en')} MB`, megabytes, 'MB');
      return megabytes;
    });
    show('the larger ÷ the smaller', large / small, '', { atMost: 1.1 });
  },
};

function save(folder, text) {
  const file = join(mkdtempSync(join(folder, 'launch-')), 'input');
  writeFileSync(file, text);
  return file;
}

function total(items, amount) {
  return items.reduce((sum, item) => sum + amount(item), 0);
}

/** Poisson arrivals. Work is uniform about its mean, and the threads wanted are uniform up to the machine's size. */
function randomJobs(processors, seconds) {
  const random = seedrandom('launch');
  const meanWork = (MEAN_JOB_SECONDS * processors) / 2;
  const jobs = [];
  const gap = () => (-Math.log(1 - random()) * meanWork) / (LOAD * processors);
  for (let arrival = 0; arrival < seconds; arrival += gap()) {
    const [parallelism, work] = [1 + Math.floor(random() * processors), meanWork * (0.25 + 1.5 * random())];
    jobs.push({ arrival: Number(arrival.toFixed(3)), parallelism, work });
  }
  return jobs;
}

/** A job is a counting loop, shared among one process for each thread. Its CPU time is measured first. */
function busyLineMaker() {
  const loop = (turns) => `awk -v turns=${turns} 'BEGIN { for (i = 0; i < turns; i++) sum += i }'`;
  const trialTurns = 40_000_000;
  const { stdout } = timed(['/bin/sh', '-c', `${loop(trialTurns)}; times`]);
  const [, minutes, seconds] = /\n(\d+)m([\d.]+)s/.exec(stdout);
  const turnsPerSecond = trialTurns / (60 * minutes + Number(seconds));
  return ({ arrival, parallelism, work }) => {
    const share = loop(`$((${Math.round(work * turnsPerSecond)} / {threads}))`);
    return `[threads=${parallelism} at=${arrival}] for thread in $(seq {threads}); do ${share} & done; wait`;
  };
}
