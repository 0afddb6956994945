import { type Command, InvalidArgumentError } from 'commander';
import { LIMITS } from '../core/support/limits.js';
import { formatSize, JOB_OPTIONS, type JobOption, optionValue } from '../launch/job-options.js';
import type { JobDefaults } from '../launch/pending-jobs.js';
import { wholeNumber } from './options.js';

/** Adds the job list, and the options that say how to read its lines. */
export function withJobList(command: Command): Command {
  return command
    .argument('<jobs>', 'a file with a shell command on each line, or - for standard input')
    .option(
      '--threads <n>',
      'how many threads a job wants, unless its own line gives a number (default: 1)',
      wholeNumber(1, LIMITS.processors),
    )
    .option('--memory <size>', 'the memory to reserve for a job, such as 8G', parserOf(JOB_OPTIONS.memory))
    .option('--timeout <time>', 'end a job that runs this long, such as 2h', parserOf(JOB_OPTIONS.timeout))
    .option('--shell <program>', 'the shell that runs each line (default: /bin/sh)');
}

function parserOf(option: JobOption): (text: string) => number {
  return (text) => {
    const value = optionValue(option, text);
    if (value === undefined) throw new InvalidArgumentError(`Expected ${option.expected}.`);
    return value;
  };
}

/** The same options, for a command that is suggested. */
export function jobListWords({
  threads,
  memory,
  timeout,
  shell,
}: JobDefaults & { shell?: string }): string[] {
  const values = { threads, memory: memory && formatSize(memory), timeout: timeout && `${timeout}s`, shell };
  return Object.entries(values).flatMap(([name, value]) => (value ? [`--${name}`, String(value)] : []));
}
