/** What makes two studies the same: their numbers must agree, while names and folders may differ. */
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Scenario } from '../../scenario/schema/scenario.js';
import { fileProblem, InputError } from '../../support/errors.js';
import { packageFile } from '../../support/package-files.js';

export const { version: VERSION }: { version: string } = JSON.parse(
  readFileSync(packageFile('package.json'), 'utf8'),
);

/** By path, size and time of change, so that a large log is read once. */
const fileDigests = new Map<string, string>();

export function digestOf(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex');
}

/** Covers every value of the scenario, the content of the files that it names, and numapool's version. */
export async function scenarioDigest({ name: _name, system, workload, ...rest }: Scenario): Promise<string> {
  const topology = typeof system.topology === 'string' ? await fileDigest(system.topology) : system.topology;
  const trace = workload.trace && (await fileDigest(workload.trace));
  return digestOf([VERSION, { ...system, topology }, { ...workload, trace }, rest]);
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
