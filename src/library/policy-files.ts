import { fileURLToPath } from 'node:url';
import { InputError } from '../core/support/errors.js';

export function isFile(policy: unknown): policy is string | URL {
  return typeof policy === 'string' || policy instanceof URL;
}

/** A string may be a URL too, as `import.meta.resolve` gives. */
export function pathOf(file: string | URL): string {
  if (typeof file === 'string' && !/^[a-z]+:\/\//i.test(file)) return file;
  try {
    return fileURLToPath(file);
  } catch {
    throw new InputError(`${file}: a policy must be a file on this computer`);
  }
}
