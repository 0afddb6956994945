import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  example,
  median,
  medians,
  numapool,
  peakMegabytes,
  processorSeconds,
  ratiosInTurns,
  secondsTogether,
} from './measure.mjs';
import { AGREEMENT, meansOnSameJobs } from './peers.mjs';

const INLINE = '--engine=inline';
const LARGE = { 'system.processors': 16_384, 'system.poolSize': 32 };
const LATENCY = { 'coordination.latency': 5, 'coordination.loadInterval': 10 };
/** Given, because the default warm-up grows with the machine, and both sides of a ratio must run the same jobs. */
const lengthOf = (jobs) => ({ 'run.jobs': jobs, 'run.warmup': 500 });

const NETWORKED = {
  'workload.load': 0.5,
  'coordination.latency': 1,
  'coordination.loadInterval': 10,
  ...lengthOf(200_000),
};
const NETWORKED_MACHINES = {
  '240 processors': { ...NETWORKED, 'system.processors': 240, 'system.poolSize': 16 },
  '16,384 processors': { ...NETWORKED, 'system.processors': 16_384, 'system.poolSize': 16 },
};

const microseconds = ({ seconds }, jobs) => (seconds * 1e6) / jobs;
const resultOf = ({ stdout }) => JSON.parse(stdout);

export const BENCHMARKS = {
  async agreement({ peers, folder, show }) {
    const means = await meansOnSameJobs(peers, 20_000, folder);
    for (const [name, mean] of Object.entries(means)) {
      show(`mean response time of the same 20,000 jobs, ${name}`, mean, 'units');
      if (Math.abs(mean / means.numapool - 1) <= AGREEMENT) continue;
      throw new Error(`${name} disagrees with the product, so their speeds cannot be compared.`);
    }
  },

  inline({ peers, show }) {
    const jobs = 500_000;
    const cpp = peers['C++'] && { cpp: [...peers['C++'], String(jobs)] };
    const fluid = example({ 'run.jobs': jobs, 'policy.inPool': 'fluid' }, INLINE);
    const runs = medians({ inline: example({ 'run.jobs': jobs }, INLINE), fluid, ...cpp }, 5);
    show('two pools, 500,000 jobs, inline', microseconds(runs.inline, jobs), 'µs a job');
    show('the same with fluid pools', microseconds(runs.fluid, jobs), 'µs a job');
    show('fluid ÷ round-robin', runs.fluid.seconds / runs.inline.seconds, '');
    if (!cpp) return;
    show('round-robin in C++', microseconds(runs.cpp, jobs), 'µs a job');
    show('inline ÷ C++', runs.inline.seconds / runs.cpp.seconds, '');
  },

  bandwidth({ show }) {
    const fluid = { 'run.jobs': 500_000, 'policy.inPool': 'fluid', 'workload.load': 0.5 };
    const classes = (...demands) =>
      JSON.stringify(demands.map((bandwidth, index) => ({ name: `class-${index}`, bandwidth })));
    for (const [name, settings] of Object.entries({
      'two pools, one demand': { 'workload.bandwidth': 1 },
      'twelve pools, four demands': { 'system.poolSize': 5, 'workload.classes': classes(0, 0.5, 1, 2.5) },
      'one pool of 480, sixteen demands': {
        'system.processors': 480,
        'system.poolSize': 480,
        'overheads.model': 'none',
        'workload.classes': classes(...Array.from({ length: 16 }, (_, index) => index / 8)),
      },
    })) {
      // Without system.bandwidth, the same jobs run in plain fluid pools.
      const limit = { 'system.bandwidth': settings['system.processors'] ?? 60 };
      const run = (more) => example({ ...fluid, ...settings, ...more }, INLINE);
      const { limited, plain } = medians({ limited: run(limit), plain: run({}) }, 3);
      if (resultOf(limited).status !== 'ok')
        throw new Error('A run that stops early shows nothing of speed.');
      show(`${name} ÷ no bandwidth`, limited.seconds / plain.seconds, '', { atMost: 3 });
    }
  },

  threads({ peers, show }) {
    const jobs = 20_000;
    const simpy = peers.SimPy && { simpy: [...peers.SimPy, String(jobs)] };
    const twelve = example({ 'run.jobs': jobs, 'system.poolSize': 5 }, '--workers=pools');
    const runs = medians({ two: example({ 'run.jobs': jobs }), twelve, ...simpy }, 3);
    show('two pools on two workers, 20,000 jobs', microseconds(runs.two, jobs), 'µs a job');
    show('its sync rounds', resultOf(runs.two).host.syncRounds / jobs, 'a job', { atMost: 4 });
    show('twelve pools on twelve workers', microseconds(runs.twelve, jobs), 'µs a job');
    if (!simpy) return;
    show('two pools in SimPy', microseconds(runs.simpy, jobs), 'µs a job');
    show('SimPy ÷ two workers', runs.simpy.seconds / runs.two.seconds, '', { atLeast: 12 });
    show('SimPy ÷ twelve workers', runs.simpy.seconds / runs.twelve.seconds, '', { atLeast: 1 });
  },

  async parallel({ show }) {
    const jobs = 400_000;
    const machine = { ...LARGE, ...LATENCY, ...lengthOf(jobs) };
    const groups = { ...machine, 'coordination.coordinators': 16, 'coordination.structure': 'partitioned' };
    const half = {
      ...groups,
      ...lengthOf(jobs / 2),
      'system.processors': 8192,
      'coordination.coordinators': 8,
    };
    const halves = [1, 2].map((seed) => example({ ...half, 'run.seed': seed }, INLINE));
    const [ratios, outside] = [[], []];
    while (ratios.length < 5) {
      const run = processorSeconds(example(groups, '--workers=2'));
      ratios.push(run.seconds / (await secondsTogether(halves)));
      outside.push((100 * run.callingThread) / run.all);
    }
    show('16 partitioned: two workers ÷ two halves at once', median(ratios), '', { atMost: 1.1 });
    show("  the calling thread's share of processor time", median(outside), '%', { atMost: 8 });

    const runs = onBothEngines(machine, '--workers=2');
    show('16,384 processors, one coordinator, inline', microseconds(runs.inline, jobs), 'µs a job');
    show('two workers ÷ inline', runs.threads.seconds / runs.inline.seconds, '', { atMost: 0.65 });
    const { callingThread, byWorker } = resultOf(runs.threads).host;
    const working = byWorker.reduce((sum, time) => sum + time.workingSeconds, callingThread.workingSeconds);
    show("  the calling thread's share of the work", (100 * callingThread.workingSeconds) / working, '%');
  },

  workers({ show }) {
    const runs = onBothEngines(
      { 'system.processors': 640, 'system.poolSize': 10, ...lengthOf(300) },
      '--workers=pools',
    );
    show('64 pools, 300 jobs, a worker each', runs.threads.seconds, 's');
    show('64 workers ÷ inline', runs.threads.seconds / runs.inline.seconds, '', { atMost: 6 });
  },

  scaling({ show }) {
    const jobs = 500_000;
    const settings = { ...LATENCY, ...lengthOf(jobs) };
    const large = example({ ...settings, 'system.processors': 131_072, 'system.poolSize': 32 }, INLINE);
    const runs = medians({ small: example(settings, INLINE), large }, 3);
    show('60 processors with latency, inline', microseconds(runs.small, jobs), 'µs a job');
    show('131,072 processors in pools of 32', microseconds(runs.large, jobs), 'µs a job');
    show('131,072 processors ÷ 60', runs.large.seconds / runs.small.seconds, '', { atMost: 4 });
  },

  async claims({ show }) {
    const machine = { 'system.processors': 120_000, 'system.poolSize': 30, ...lengthOf(300_000) };
    for (const [name, coordination] of Object.entries({ 'free coordination': {}, latency: LATENCY })) {
      const under = (home) => example({ ...machine, ...coordination, 'policy.home': home }, INLINE);
      const ratios = await ratiosInTurns(under('least-claimed'), under('least-loaded'), 7);
      show(`120,000 processors, ${name}: claims ÷ the paper's rule`, ratios[3], '', { atMost: 1.1 });
      show('  the lowest of the seven pairs', ratios[0], '');
      show('  the highest', ratios[6], '');
    }
  },

  async stealing({ show }) {
    const ratios = [];
    for (const [name, machine] of Object.entries(NETWORKED_MACHINES)) {
      const under = (balancer) =>
        example({ ...machine, 'policy.spanning': 'none', 'policy.balancer': balancer }, INLINE);
      ratios.push(median(await ratiosInTurns(under('steal'), under('none'), 3)));
      show(`${name}: steal ÷ no balancer`, ratios.at(-1), '', {
        atMost: ratios.length === 1 ? 3 : undefined,
      });
    }
    show('growth of the time for a job ÷ that without', ratios[1] / ratios[0], '', { atMost: 1 });
  },

  async faults({ show }) {
    const faults = { 'faults.loss': 0.01, 'faults.jitter': 1 };
    for (const [name, machine] of Object.entries(NETWORKED_MACHINES)) {
      const faulty = { ...machine, ...faults };
      const ratios = await ratiosInTurns(example(faulty, INLINE), example(machine, INLINE), 3);
      show(`${name}: loss and jitter ÷ neither`, median(ratios), '', { atMost: 2 });
      show('  peak memory, ten times the jobs ÷ the usual', memoryGrowthOf(faulty), '', { atMost: 1.1 });
      show('  the same without faults', memoryGrowthOf(machine), '');
    }
  },

  defaults({ show }) {
    const runs = onBothEngines({ 'system.processors': 240, 'system.poolSize': 10 });
    show('24 pools of 10, with no flags', runs.threads.seconds, 's');
    show('that ÷ inline', runs.threads.seconds / runs.inline.seconds, '', { atMost: 4 });
  },

  /** Needs NUMAPOOL_BASELINE, the folder of a built copy of release 0.3.0, against which the targets are set. */
  async baseline({ show }) {
    const folder = process.env.NUMAPOOL_BASELINE;
    if (!folder)
      return console.log('  Set NUMAPOOL_BASELINE to the folder of another built copy to compare with it.');
    const inBaseline = (command) => command.with(1, join(folder, 'dist/bundle/cli/main.js'));
    const large = { ...LARGE, ...lengthOf(200_000) };
    const groups = { 'coordination.coordinators': 16, 'coordination.structure': 'partitioned' };
    for (const [name, command] of [
      ['two pools, inline', example({ 'run.jobs': 500_000 }, INLINE)],
      ['16,384 processors, inline', example(large, INLINE)],
      ['with latency, on two workers', example({ ...large, ...LATENCY }, '--workers=2')],
      ['the same in 16 groups', example({ ...large, ...LATENCY, ...groups }, '--workers=2')],
    ]) {
      const ratios = await ratiosInTurns(command, inBaseline(command), 5);
      show(`${name} ÷ the baseline`, median(ratios), '', { atMost: 1.1 });
      const [ours, theirs] = [command, inBaseline(command)].map((each) =>
        median([1, 2, 3].map(() => peakMegabytes(each).megabytes)),
      );
      show('  its peak memory ÷ the baseline', ours / theirs, '', { atMost: 1.1 });
    }
  },

  memory({ folder, show }) {
    const [short, long] = [1e6, 1e7].map(
      (jobs) => peakMegabytes(example({ 'run.jobs': jobs }, INLINE)).megabytes,
    );
    show('peak memory, 1 million jobs', short, 'MB');
    show('peak memory, 10 million jobs', long, 'MB', { atMost: 200 });
    show('10 million ÷ 1 million', long / short, '', { atMost: 1.1 });

    const log = { 'workload.trace': writeLog(join(folder, 'log.swf'), 500_000) };
    show('check of a log of 500,000 jobs', peakMegabytes(example(log).with(2, 'check')).seconds, 's');
    show('peak memory of its run, on threads', peakMegabytes(example(log)).megabytes, 'MB', { atMost: 500 });
  },

  startup({ show }) {
    const runs = medians(
      { help: numapool('--help'), check: numapool('check', 'scenarios/two-pools.yaml') },
      11,
    );
    show('--help', 1000 * runs.help.seconds, 'ms', { atMost: 150 });
    show('check', 1000 * runs.check.seconds, 'ms', { atMost: 300 });
  },

  sweep({ folder, show }) {
    const set = [
      '--set=run.jobs=100000',
      '--set=run.replications=16',
      '--set=sweep={system.poolSize: [10, 15, 20, 30, 60]}',
    ];
    const on = (workers) => () =>
      numapool(
        'sweep',
        'scenarios/two-pools.yaml',
        ...set,
        `--workers=${workers}`,
        `--out=${mkdtempSync(join(folder, 'sweep-'))}`,
      );
    // Long, so that the seconds spent on starting, compiling and the report do not decide the ratio.
    const runs = medians({ one: on(1), two: on(2) }, 1);
    show('80 runs of 100,000 jobs, one worker', runs.one.seconds, 's');
    show('one worker ÷ two', runs.one.seconds / runs.two.seconds, '', { atLeast: 1.8 });
  },
};

function memoryGrowthOf(settings) {
  const [usual, long] = [1, 10].map(
    (times) =>
      peakMegabytes(example({ ...settings, 'run.jobs': times * settings['run.jobs'] }, INLINE)).megabytes,
  );
  return long / usual;
}

function onBothEngines(settings, ...threadFlags) {
  const runs = medians({ inline: example(settings, INLINE), threads: example(settings, ...threadFlags) }, 3);
  if (resultOf(runs.inline).fingerprint !== resultOf(runs.threads).fingerprint) {
    throw new Error('The engines disagree.');
  }
  return runs;
}

/** A log in the Standard Workload Format, at about half the load that 60 processors can carry. */
function writeLog(file, jobs) {
  const line = (job) =>
    `${job} ${job * 70} -1 ${1 + ((job * 7919) % 240)} ${1 + ((job * 104_729) % 32)}${' -1'.repeat(13)}\n`;
  writeFileSync(file, Array.from({ length: jobs }, (_, job) => line(job + 1)).join(''));
  return file;
}
