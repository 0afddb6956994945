import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { LoadedPolicy, NamedPolicy } from '../../core/placement/instantiate.js';
import type { PolicyParams } from '../../core/placement/policy.js';
import { type KeyUse, keyUses } from '../../core/run/policy-warnings.js';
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

const HANDLER_NAME = /\b(start|message|timer|changed)\b/;

/**
 * Gives a function that refuses a point at which a policy cannot run, and otherwise says which of the point's keys it
 * uses. It makes a policy once for each set of params.
 */
export function policyChecker(): (plan: Plan, file: PolicyFile) => Promise<KeyUse[]> {
  const made = new Map<string, NamedPolicy | undefined>();
  const namesHandler = new Map<string, boolean>();
  return async (plan, { path }) => {
    const { params, inPool, balancer } = plan.scenario.policy;
    if (!namesHandler.has(path))
      namesHandler.set(
        path,
        textsOf(path).some((text) => HANDLER_NAME.test(text)),
      );
    // A factory may count its calls, so it is not called where nothing hints at a misfit or an unused key.
    const isUsual = inPool === 'round-robin' && balancer === 'none' && keyUses(plan).length === 0;
    if (isUsual && !namesHandler.get(path)) return [];
    const key = JSON.stringify([path, params]);
    if (!made.has(key)) made.set(key, attempt(await loadPolicy(path), params));
    const policy = made.get(key);
    if (!policy) return keyUses(plan).map(({ key }) => ({ key }));
    checkFits(plan, policy);
    return keyUses(plan, policy);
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
  return digestOf(textsOf(file));
}

function textsOf(file: string): string[] {
  return moduleFilesOf(file).map((each) => readFileSync(each, 'utf8'));
}
