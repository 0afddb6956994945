/** Arguments and options that several commands take. */
import { Argument, InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../core/support/limits.js';

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function fileArgument(): Argument {
  return new Argument('<file>', 'a scenario file, YAML or JSON');
}

export function setOption(): Option {
  return new Option('--set <path=value>', "replace one of the file's values (repeatable)").argParser(collect);
}

export function workersOption(description: string): Option {
  return new Option('--workers <n>', description).argParser(wholeNumber(1, LIMITS.workers));
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as one JSON object');
}

export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  numapool ${command}`).join('\n')}`;
}
