/** What makes two runs the same: their inputs must agree, while names, folders and versions may differ. */
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { keyOf, pathOf, valueAt } from '../../core/scenario/document.js';
import { type Scenario, scenarioSchema } from '../../core/schema/scenario.js';
import { fileProblem, InputError } from '../../core/support/errors.js';
import { packageFile } from '../../shell/files/package-files.js';

export const { version: VERSION }: { version: string } = JSON.parse(
  readFileSync(packageFile('package.json'), 'utf8'),
);

export const FILE_KEYS = ['system.topology', 'system.distances', 'workload.trace'];

/** All that decides a run's result, apart from the number of its replication. Folders store this. */
export interface RunInputs {
  /** The resolved scenario, with a digest of each file's content in place of its path. */
  settings: Record<string, unknown>;
  /** The digest of `workload.jobs`, which can be too long to store for every point. */
  jobList?: string;
  /** The digest of the user's policy. */
  policy?: string;
}

/** By path, size and time of change, so that a large log is read once. */
const fileDigests = new Map<string, string>();

export function digestOf(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex');
}

export async function inputsOf(scenario: Scenario, policy?: string): Promise<RunInputs> {
  const { name: _name, sweep: _sweep, ...sections } = await withFileDigests(scenario);
  const { jobs, ...workload } = sections.workload;
  const { replications: _replications, precision: _precision, ...run } = sections.run;
  return { settings: { ...sections, workload, run }, jobList: jobs && digestOf(jobs), policy };
}

/** Lets whoever does a run check that it has the files and the program that the sweep was checked with. */
export function taskDigest(inputs: RunInputs): string {
  return digestOf([VERSION, inputs]);
}

/**
 * The inputs by dotted key, as this version reads them. A key that is newer than stored inputs gets its
 * default here, so they still equal those of the same scenario today. Never store what this returns.
 */
export function currentValues({ settings, jobList, policy }: RunInputs): Map<string, string> {
  const values = { 'workload.jobs': jobList, '--policy': policy };
  const entries = leavesOf({ ...(scenarioSchema.safeParse(settings).data ?? settings), ...values }, []);
  return new Map(entries.sort(([one], [other]) => (one < other ? -1 : 1)));
}

export function differingKeys(one: Map<string, string>, other: Map<string, string>): string[] {
  return [...new Set([...one.keys(), ...other.keys()])].filter((key) => one.get(key) !== other.get(key));
}

function leavesOf(value: unknown, path: string[]): [key: string, json: string][] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null) return [[keyOf(path), JSON.stringify(value)]];
  const names = Object.keys(value);
  // A param may hold anything. Taken apart, [] would equal {}, [1] would equal {0: 1}, and "a.b" would equal a path.
  const isParam = path[0] === 'policy' && path[1] === 'params';
  const isEmpty = names.length === 0 && path.length > 2;
  if (isParam && (Array.isArray(value) || isEmpty || names.some((name) => name.includes('.'))))
    return [[keyOf(path), JSON.stringify(value)]];
  return Object.entries(value).flatMap(([name, child]) => leavesOf(child, [...path, name]));
}

export async function withFileDigests(scenario: Scenario): Promise<Scenario> {
  let digested = scenario;
  for (const key of FILE_KEYS) {
    const [section, name] = pathOf(key) as ['system' | 'workload', string];
    const file = valueAt(scenario, [section, name]);
    if (typeof file !== 'string' || !isAbsolute(file)) continue;
    digested = { ...digested, [section]: { ...digested[section], [name]: await fileDigest(file) } };
  }
  return digested;
}

async function fileDigest(file: string): Promise<string> {
  try {
    const stats = await stat(file);
    if (!stats.isFile()) throw new Error('every run reads it, so it must be an ordinary file');
    const key = JSON.stringify([file, stats.size, stats.mtimeMs]);
    const digest = fileDigests.get(key) ?? (await hashContent(file));
    fileDigests.set(key, digest);
    return digest;
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${fileProblem(error)}`);
  }
}

async function hashContent(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest('hex');
}
