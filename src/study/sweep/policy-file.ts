import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { moduleFilesOf } from '../../shell/files/module-files.js';
import { loadPolicy } from '../../shell/load-policy.js';
import { digestOf } from './identity.js';

/** A user's policy as plain data, which can go to a worker or to another computer. */
export interface PolicyFile {
  path: string;
  /** The file's name, without its folder. */
  name: string;
  digest: string;
}

/** Checks that the file is a policy. */
export async function readPolicyFile(file: string): Promise<PolicyFile> {
  await loadPolicy(file);
  return { path: resolve(file), name: basename(file), digest: policyDigest(file) };
}

/** This calls a factory. One that throws is left to fail its runs. */
export async function hasPriority({ path }: PolicyFile): Promise<boolean> {
  const make = await loadPolicy(path);
  try {
    return make().priority !== undefined;
  } catch {
    return false;
  }
}

/** Covers the module, and the files that it imports by relative paths. */
export function policyDigest(file: string): string {
  return digestOf(moduleFilesOf(file).map((each) => readFileSync(each, 'utf8')));
}
