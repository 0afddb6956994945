import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TURN_MILLISECONDS = 200;

/** The command line that runs the built product. */
export function numapool(...args) {
  return [process.execPath, `${ROOT}dist/bundle/cli/main.js`, ...args];
}

/** A run of the two-pool example, with some of its values replaced. */
export function example(settings, ...flags) {
  const set = Object.entries(settings).map(([key, value]) => `--set=${key}=${value}`);
  return numapool('run', 'scenarios/two-pools.yaml', '--json', ...set, ...flags);
}

/** Runs a command to its end. The time is that of the whole process. */
export function timed([program, ...args]) {
  const startedAt = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${stderr}`);
  return { seconds: (performance.now() - startedAt) / 1000, stdout, stderr };
}

/** The seconds until several commands have ended, when they all start at once. */
export async function secondsTogether(commands) {
  const startedAt = performance.now();
  const children = commands.map(([program, ...args]) => spawn(program, args, { cwd: ROOT, stdio: 'ignore' }));
  const endings = await Promise.all(children.map((child) => once(child, 'exit')));
  if (endings.some(([status]) => status !== 0)) throw new Error(`${commands[0].join(' ')} failed.`);
  return (performance.now() - startedAt) / 1000;
}

export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** The median run of each command. They take turns, so that a slow spell of the machine hits them alike. */
export function medians(commands, repeats, measure = timed) {
  const runs = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, command] of Object.entries(commands)) {
      runs[name].push(measure(typeof command === 'function' ? command() : command));
    }
  }
  const middle = (list) => list.sort((one, other) => one.seconds - other.seconds)[list.length >> 1];
  return Object.fromEntries(Object.entries(runs).map(([name, list]) => [name, middle(list)]));
}

/** A command that runs only during its turns, and adds up their time. */
function paused([program, ...args]) {
  const child = spawn(program, args, { cwd: ROOT, stdio: 'ignore' });
  const ended = once(child, 'exit');
  child.kill('SIGSTOP');
  return {
    child,
    seconds: 0,
    async takeTurn() {
      const startedAt = performance.now();
      child.kill('SIGCONT');
      const ending = await Promise.race([ended, setTimeout(TURN_MILLISECONDS)]);
      child.kill('SIGSTOP');
      this.seconds += (performance.now() - startedAt) / 1000;
      if (ending && ending[0] !== 0) throw new Error(`${[program, ...args].join(' ')} failed.`);
      return ending !== undefined;
    },
  };
}

/**
 * The seconds that each command takes, when they run in short turns. A shared machine's speed changes within one run,
 * which would hide a difference of a tenth between whole runs.
 */
export async function secondsInTurns(commands) {
  const runs = commands.map(paused);
  const unfinished = new Set(runs);
  try {
    while (unfinished.size > 0) {
      for (const run of unfinished) if (await run.takeTurn()) unfinished.delete(run);
    }
  } finally {
    for (const { child } of unfinished) child.kill('SIGKILL');
  }
  return runs.map(({ seconds }) => seconds);
}

/** One command's time over another's, for each of several runs of the two in turns, from the lowest up. */
export async function ratiosInTurns(command, other, repeats) {
  const ratios = [];
  while (ratios.length < repeats) {
    const [seconds, otherSeconds] = await secondsInTurns([command, other]);
    ratios.push(seconds / otherSeconds);
  }
  return ratios.sort((one, next) => one - next);
}

/** The peak resident memory of one of the product's commands. `before` is a program that runs it. */
export function peakMegabytes([node, ...args], before = []) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const { stdout, stderr, seconds } = timed([...before, node, '--import', report, ...args]);
  return { megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6, seconds, stdout };
}

/** The processor time of one of the product's commands: of all its threads, and of the one that calls the workers. */
export function processorSeconds([node, ...args]) {
  // Linux gives a thread's user and system time in hundredths of a second, as the 14th and 15th fields of its `stat`.
  const report = `data:text/javascript,import { readFileSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    const secondsOf = (folder) => {
      const fields = readFileSync(folder + '/stat', 'utf8').split(') ')[1].split(' ');
      return (Number(fields[11]) + Number(fields[12])) / 100;
    };
    if (isMainThread) process.on('exit', () => console.error(secondsOf('/proc/self'), secondsOf('/proc/thread-self')));`;
  const { stderr, seconds } = timed([node, '--import', report, ...args]);
  const [all, callingThread] = stripVTControlCharacters(stderr)
    .trim()
    .split('\n')
    .at(-1)
    .split(' ')
    .map(Number);
  return { seconds, all, callingThread };
}
