import { InputError } from '../core/support/errors.js';
import { allOf, formatNumber, quote } from '../core/support/words.js';
import { JOB_OPTIONS, optionValue } from './job-options.js';

/** One line of a job file. */
export interface JobLine {
  /** Counted from 1, with blank lines and comments. */
  line: number;
  /** The options and the command, as written. */
  text: string;
  command: string;
  /** The threads that it asks for. */
  parallelism?: number;
  /** Seconds from the start of the launch to its arrival. */
  at?: number;
  /** The bytes that it reserves. */
  memory?: number;
  /** Seconds from the start of an attempt until it is ended. */
  timeout?: number;
}

type OptionName = keyof typeof JOB_OPTIONS;
type LineOptions = Partial<Record<OptionName, number>>;

/** Linux limits one argument to 128 KiB, and the shell gets the command as one. */
export const MAX_JOB_LINE_BYTES = 128_000;
const OPTION_NAMES = Object.keys(JOB_OPTIONS) as OptionName[];

/** The shell's own `[ -f x ]` and `[[ -f x ]]` are commands. */
const OPENS_OPTIONS = new RegExp(String.raw`^\[([^\s[]|\s+(${OPTION_NAMES.join('|')})\s*=)`, 'i');
const EXAMPLE = 'as in [threads=8 at=2.5]';

/** Null for a blank line or a comment. */
export function parseJobLine(written: string, line: number, file: string): JobLine | null {
  const problem = (cause: string): InputError => new InputError(`${file}:${line}: ${cause}`);
  if (Buffer.byteLength(written) > MAX_JOB_LINE_BYTES) {
    throw problem(`the line is longer than the limit of ${formatNumber(MAX_JOB_LINE_BYTES)} bytes`);
  }
  const text = written.trim();
  if (text.includes('\0')) throw problem('not a text file; expected a shell command on each line');
  if (isNoJob(text)) return null;
  // A guess at the code page could change the name of a file in the command.
  if (text.includes('\uFFFD')) throw problem('the line is not valid UTF-8; save the file as UTF-8');
  if (/(?<!\\)(\\\\)*\\$/.test(text)) {
    throw problem('the line ends with a backslash, but a command cannot go on to the next line');
  }
  if (!OPENS_OPTIONS.test(text)) return { line, text, command: text };

  const end = text.indexOf(']');
  if (end < 0) throw problem(`the options lack their closing bracket, ${EXAMPLE}`);
  const command = text.slice(end + 1).trimStart();
  if (isNoJob(command)) throw problem('no command follows the options');
  if (OPENS_OPTIONS.test(command)) throw problem(`the options go in one pair of brackets, ${EXAMPLE}`);
  const { threads, ...others } = parseOptions(text.slice(1, end), problem);
  return { line, text, command, parallelism: threads, ...others };
}

function isNoJob(text: string): boolean {
  return text === '' || text.startsWith('#');
}

function parseOptions(text: string, problem: (cause: string) => Error): LineOptions {
  const options: LineOptions = {};
  const words = text.replace(/\s+/g, ' ').replace(/ ?= ?/g, '=');
  // A space that no `name=` follows is within a value, as in `1h 30m`.
  for (const word of words
    .split(/[,;](?!\d)| (?=\S*=)/)
    .map((one) => one.trim())
    .filter(Boolean)) {
    const [, name = '', written] = /^([^=]*)=(.*)$/.exec(word) ?? [];
    const key = OPTION_NAMES.find((one) => one === name.toLowerCase());
    if (!key) {
      throw problem(`${quote(word)} is not an option; a line may set ${allOf(OPTION_NAMES)}, ${EXAMPLE}`);
    }
    if (key in options) throw problem(`${key} is given twice`);
    options[key] = optionValue(JOB_OPTIONS[key], written);
    if (options[key] === undefined)
      throw problem(`${key} is ${quote(written)}; expected ${JOB_OPTIONS[key].expected}`);
  }
  return options;
}
