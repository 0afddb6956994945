import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../core/support/errors.js';
import { packageFile } from '../shell/files/package-files.js';

/** Each command's file adds its arguments, options and action. */
interface CommandFile {
  define(command: Command, signal: AbortSignal): void;
}

const COMMANDS: Record<string, [description: string, load: () => Promise<CommandFile>]> = {
  init: ['write a scenario to start from', () => import('./init.js')],
  run: ['run a scenario and print what happened', () => import('./run.js')],
  check: ['check a scenario and describe what was read', () => import('./check.js')],
  lab: ['write a page on which to watch pools work, and change them', () => import('./lab.js')],
  stress: ['test your policy, or the simulator, on hard cases', () => import('./stress.js')],
  sweep: ['run a scenario with many settings, and compare them', () => import('./sweep.js')],
  reproduce: ["run the paper's experiments, and judge its claims", () => import('./reproduce.js')],
  calibrate: ['measure how remote or busy memory slows your program', () => import('./calibrate.js')],
  tune: ['search for the best pools for a machine and workload', () => import('./tune.js')],
  trial: ['measure whether pools beat plain Linux on your jobs', () => import('./trial.js')],
  launch: ['run shell commands in the pools of this computer', () => import('./launch.js')],
};

/** Loads only the commands that the words name, which keeps `--help` and `check` quick. */
export async function buildProgram(words: readonly string[], signal: AbortSignal): Promise<Command> {
  // Node has put this character in place of each byte that is not UTF-8, so the word is no longer the user's.
  const garbled = words.find((word) => word.includes('\uFFFD'));
  if (garbled)
    throw new InputError(`${garbled}: this argument is not in UTF-8; rename the file, or retype the text`);
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('numapool')
    .description('A simulator of processor pools on large NUMA machines.')
    .version(version)
    .exitOverride()
    .addHelpText('after', "\nSee a command's arguments with: numapool COMMAND --help")
    .addHelpText('after', `Example scenarios: ${packageFile('scenarios')}`)
    .addHelpText('after', 'Exit codes: 0 success, 2 bad input, 1 any other failure, 130 interrupted.');

  for (const [name, [description, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    if (words.includes(name)) (await load()).define(command, signal);
  }
  return program;
}
