/** The values that a line may set in brackets. All but `at` have a flag too, for the lines that do not. */
import parseDuration from 'parse-duration';
import { WRITTEN_TIME } from '../core/schema/written-time.js';
import { LIMITS } from '../core/support/limits.js';
import { formatNumber } from '../core/support/words.js';

export interface JobOption {
  /** NaN if the text is not a number of this kind. */
  read(text: string): number;
  least: number;
  most: number;
  expected: string;
}

const MOST_SECONDS = 1e9;
const DECIMAL = /^(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const SIZE_PREFIXES = 'KMGTP';

export const JOB_OPTIONS = {
  threads: {
    read: (text) => (/^\d+$/.test(text) ? Number(text) : Number.NaN),
    least: 1,
    most: LIMITS.processors,
    expected: `a whole number from 1 to ${formatNumber(LIMITS.processors)}`,
  },
  at: {
    read: decimal,
    least: 0,
    most: MOST_SECONDS,
    expected: `seconds from 0 to ${formatNumber(MOST_SECONDS)}, such as 2.5`,
  },
  memory: {
    read: bytesIn,
    least: 0,
    most: Number.MAX_SAFE_INTEGER,
    expected: 'a size with its unit, such as 512M or 8G',
  },
  timeout: {
    read: secondsIn,
    least: 0.001,
    most: MOST_SECONDS,
    expected: 'a time above 0, such as 90s, 30m or 2h',
  },
} satisfies Record<string, JobOption>;

export function optionValue({ read, least, most }: JobOption, text: string): number | undefined {
  const value = read(text);
  return value >= least && value <= most ? value : undefined;
}

function decimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}

/** Units are powers of 1,024, as for Slurm and Docker. Those two differ on a bare number, so only 0 may be one. */
function bytesIn(text: string): number {
  if (text === '0') return 0;
  const [, amount = '', prefix = ''] = /^(.*?) ?([KMGTP])(I?B?)$/.exec(text.toUpperCase()) ?? [];
  return Math.ceil(decimal(amount) * 1024 ** (SIZE_PREFIXES.indexOf(prefix) + 1));
}

function secondsIn(text: string): number {
  const time = text.toLowerCase();
  return WRITTEN_TIME.test(time) ? (parseDuration(time, 's') ?? Number.NaN) : decimal(text);
}

/** Rounded down, so that a size that is shown as available can be asked for. */
export function formatSize(bytes: number): string {
  const power = Math.max(1, Math.floor(Math.log2(bytes) / 10));
  return `${Math.floor((100 * bytes) / 1024 ** power) / 100}${SIZE_PREFIXES[power - 1]}`;
}
