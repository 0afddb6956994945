/** Turns the schema's complaints into sentences that say what was written and what would do. */
import type * as z from 'zod';
import { InputError } from '../support/errors.js';
import { likelyWord } from '../support/likely-word.js';
import { eitherOf, formatNumber, plural, quote } from '../support/words.js';
import { type KeyPath, keyOf, type ScenarioDocument, valueAt } from './document.js';
import { adviceOnKey } from './suggest.js';

const PROBLEMS_SHOWN = 10;

export interface Problem {
  path: KeyPath;
  /** Put off, because advice is slow to work out and only the first problems are shown. */
  cause: () => string;
}

export function reject(document: ScenarioDocument, problems: readonly Problem[]): InputError {
  const lines = problems
    .slice(0, PROBLEMS_SHOWN)
    .map(({ path, cause }) =>
      [document.locate(path), keyOf(path).slice(0, 200), cause()].filter(Boolean).join(': '),
    );
  if (problems.length > PROBLEMS_SHOWN) {
    lines.push(`and ${plural(problems.length - PROBLEMS_SHOWN, 'more problem')}`);
  }
  return new InputError(lines.join('\n'));
}

export function problemsOf(
  issues: readonly z.core.$ZodIssue[],
  data: unknown,
  parent: KeyPath = [],
): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    const path = [...parent, ...(issue.path as KeyPath)];
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => ({
        path: [...path, key],
        cause: () => `unknown key; ${adviceOnKey(path, key)}`,
      }));
    }
    // Of a union's forms, the one whose type fits the value is the one that was meant.
    const meant = issue.code === 'invalid_union' && issue.errors.find((form) => !form.some(isWrongForm));
    if (meant) return problemsOf(meant, data, path);
    return [{ path, cause: () => causeOf(issue, valueAt(data, path)) }];
  });
}

function isWrongForm({ code, path }: z.core.$ZodIssue): boolean {
  return path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
}

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys and values',
  record: 'keys and values',
};

function causeOf(issue: z.core.$ZodIssue, value: unknown): string {
  if (value === undefined) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, found ${shown(value)}${commaHint(value)}`;
    case 'invalid_value': {
      const likely = likelyWord(String(value), issue.values.map(String));
      return `expected ${eitherOf(issue.values)}, found ${shown(value)}${likely ? `; did you mean "${likely}"?` : ''}`;
    }
    case 'too_small':
      if (issue.origin !== 'number') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${limit(issue.minimum)}, found ${shown(value)}`;
    case 'too_big':
      if (issue.origin === 'string') return `is longer than the limit of ${limit(issue.maximum)} characters`;
      if (issue.origin === 'array') return `has more than the limit of ${limit(issue.maximum)} items`;
      return `must be at most ${limit(issue.maximum)}, found ${shown(value)}`;
    case 'invalid_union':
      return `${issue.message}, found ${shown(value)}${commaHint(value)}`;
    default:
      return issue.message;
  }
}

function limit(bound: number | bigint): string {
  return Number.isInteger(bound) ? formatNumber(Number(bound)) : String(bound);
}

function shown(value: unknown): string {
  if (value === null) return 'no value';
  if (typeof value === 'object') return Array.isArray(value) ? TYPE_NAMES.array : TYPE_NAMES.object;
  return typeof value === 'string' ? quote(value) : String(value);
}

/** 1,000 is a thousand in some countries and one in others. */
function commaHint(value: unknown): string {
  return typeof value === 'string' && /^[\d.]+[, '][\d,. ']+%?$/.test(value)
    ? '; write a decimal point, and no separators'
    : '';
}
