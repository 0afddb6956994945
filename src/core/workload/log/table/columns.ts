/** Chooses the columns to read, by their headings. */
import type { LogOptions } from '../../../schema/log.js';
import { headingsInMinutes, type Role, TOOLS, type Tool, USUAL_HEADINGS, WALL_TIME } from './headings.js';
import { secondsIn } from './values.js';

export type ChosenHeadings = NonNullable<LogOptions['columns']>;

export interface Column {
  index: number;
  heading: string;
  /** Seconds in the unit that the heading names, as in "Run time (min)". */
  unitSeconds?: number;
}

export type Columns = Partial<Record<Role, Column>>;

/** The ways to give a job's length, in order of preference. */
const LENGTHS: Role[][] = [['work'], ['runTime'], ['start', 'end'], ['cpuTime']];

export function toolOf(headings: string[]): Tool | undefined {
  return TOOLS.find(({ signature }) =>
    signature.every((names) => headings.some((one) => isOneOf(one, names))),
  );
}

export function findColumns(headings: string[], chosen: ChosenHeadings, tool: Tool | undefined): Columns {
  const candidates = headings.map((heading, index) => ({ index, heading, ...splitUnit(heading) }));
  const find = (wanted: string[]): Column | undefined => {
    const column = wanted
      .map(plain)
      .map((name) => candidates.find(({ names }) => names.includes(name)))
      .find(Boolean);
    const usualUnit = column && isOneOf(column.heading, headingsInMinutes(tool)) ? 60 : tool?.unitSeconds;
    return column && { ...column, unitSeconds: column.unitSeconds ?? usualUnit };
  };
  const named: Partial<Record<Role, string>> = chosen;
  const columns: Columns = {};
  for (const role of Object.keys(USUAL_HEADINGS) as Role[]) {
    const name = named[role];
    columns[role] = find(
      name === undefined ? [...(tool?.headings?.[role] ?? []), ...USUAL_HEADINGS[role]] : [name],
    );
  }

  const isNamed = (roles: Role[]): boolean => roles.some((role) => named[role] !== undefined);
  if (LENGTHS.some(isNamed)) {
    for (const role of LENGTHS.filter((roles) => !isNamed(roles)).flat()) columns[role] = undefined;
  } else if (!columns.work && !(columns.start && columns.end)) {
    columns.runTime ??= find(WALL_TIME);
  }
  const wallTime = find(WALL_TIME);
  if (!named.requestedTime && wallTime?.index !== columns.runTime?.index) columns.requestedTime ??= wallTime;
  return columns;
}

/** The roles that give each job's length; none if the columns do not. */
export function lengthRoles(columns: Columns): Role[] {
  return LENGTHS.find((roles) => roles.every((role) => columns[role])) ?? [];
}

/** The roles that give each job's processor count. sacct's CPU time ÷ its run time is that count too. */
function countRoles(columns: Columns): Role[] {
  if (columns.parallelism) return ['parallelism'];
  const hasCpuTime = isOneOf(columns.cpuTime?.heading ?? '', ['cpu time raw', 'cpu time']);
  return hasCpuTime && lengthRoles(columns).includes('runTime') ? ['cpuTime'] : [];
}

/** The roles without which no job can be made. */
export function neededRoles(columns: Columns): Role[] {
  return ['arrival', ...countRoles(columns), ...lengthRoles(columns)];
}

/** Each entry is a choice of roles, of which one is needed. */
export function missingRoles(columns: Columns): (keyof ChosenHeadings)[][] {
  const missing: (keyof ChosenHeadings)[][] = [];
  if (!columns.arrival) missing.push(['arrival']);
  if (countRoles(columns).length === 0) missing.push(['parallelism']);
  if (lengthRoles(columns).length === 0) missing.push(['work', 'runTime']);
  return missing;
}

export function isOneOf(heading: string, names: string[]): boolean {
  return names.map(plain).includes(plain(heading));
}

/** The names that a heading answers to, and its unit: "Run time (min)", "runtime_ms", "work [core-hours]". */
export function splitUnit(heading: string): { names: string[]; unitSeconds?: number } {
  const words = wordsOf(heading);
  const unitSeconds = secondsIn(words.at(-1) ?? '');
  const names = [words.join(''), plain(heading.split(/[([]/)[0])];
  return { names: unitSeconds ? [...names, words.slice(0, -1).join('')] : names, unitSeconds };
}

function wordsOf(heading: string): string[] {
  const spaced = heading.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

function plain(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
