import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { instantiate, type LoadedPolicy, type NamedPolicy } from '../../core/placement/guarded.js';
import type { PolicySource } from '../../core/placement/policy.js';

/** A module's default export, or else its named exports. A thread evaluates the module of one URL only once. */
export async function importPolicy(url: string): Promise<LoadedPolicy> {
  const exported = await import(url);
  const source: PolicySource = exported.default ?? exported;
  const make = (): NamedPolicy => instantiate(source, basename(fileURLToPath(url)));
  // A factory is not called until a run needs it, but anything else can be checked now.
  if (typeof source !== 'function') make();
  return Object.assign(make, { url });
}
