import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { LoadedPolicy, NamedPolicy } from '../../core/placement/instantiate.js';
import type { PolicyParams } from '../../core/placement/policy.js';
import { checkFits } from '../../core/run/user-policy.js';
import type { Plan } from '../../core/scenario/plan.js';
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

/** Gives a function that refuses a point at which a policy cannot run. It makes a policy once for each set of params. */
export function policyChecker(): (plan: Plan, file: PolicyFile) => Promise<void> {
  const made = new Map<string, NamedPolicy | undefined>();
  return async (plan, { path }) => {
    const { params, inPool, balancer } = plan.scenario.policy;
    // A factory may count its calls, so it is not called for the usual point.
    if (inPool === 'round-robin' && balancer === 'none') return;
    const key = JSON.stringify([path, params]);
    if (!made.has(key)) made.set(key, attempt(await loadPolicy(path), params));
    const policy = made.get(key);
    if (policy) checkFits(plan, policy);
  };
}

/** A factory that throws is left to fail its runs. */
function attempt(make: LoadedPolicy, params: PolicyParams | undefined): NamedPolicy | undefined {
  try {
    return make(params);
  } catch {
    return undefined;
  }
}

/** Covers the module, and the files that it imports by relative paths. */
export function policyDigest(file: string): string {
  return digestOf(moduleFilesOf(file).map((each) => readFileSync(each, 'utf8')));
}
