import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('numapool/package.json'));

/** A file that ships with numapool, such as `scenarios/two-pools.yaml`. */
export function packageFile(path: string): string {
  return join(root, path);
}

/** The built form of a program in `src`, for a worker or another process. scripts/bundle.mjs lists them. */
export function builtFile(path: string): string {
  return join(root, 'dist', 'bundle', path);
}
