import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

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

/** The peak resident memory of one of the product's commands. `before` is a program that runs it. */
export function peakMegabytes([node, ...args], before = []) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const { stdout, stderr, seconds } = timed([...before, node, '--import', report, ...args]);
  return { megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6, seconds, stdout };
}
