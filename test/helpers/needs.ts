/**
 * Tests that need something from outside the repository. Where it is missing they are skipped with the
 * reason. Under CI=true a missing program fails them, so that a broken CI set-up cannot pass unnoticed; the folder
 * ../shared is no part of a clone, and CI cannot install it.
 *
 *   describe('real logs', () => {
 *     needs(SHARED);
 *     test('...', () => readFileSync(sharedFile('data/facts.json')));
 *   });
 */
import { accessSync, constants, existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach } from 'vitest';
import { chromiumPath } from '../../scripts/chromium.mjs';

const SHARED_FOLDER = fileURLToPath(new URL('../../../shared', import.meta.url));
// Daemons are installed here, and a user's PATH often leaves these out.
const DAEMON_FOLDERS = ['/usr/sbin', '/usr/local/sbin'];

export function sharedFile(path) {
  return join(SHARED_FOLDER, path);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The full path of a program, or undefined. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...DAEMON_FOLDERS].filter(Boolean);
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

function requirement(isMet, reason) {
  return { isMet, reason };
}

function inSharedFolder(path, reason) {
  return { isMet: existsSync(sharedFile(path)), reason, isOptional: !existsSync(SHARED_FOLDER) };
}

function programs(product, ...names) {
  const missing = names.filter((name) => !findProgram(name));
  return requirement(missing.length === 0, `needs ${product}: ${missing.join(', ')}`);
}

export const SHARED = inSharedFolder('data', 'needs the folder ../shared');
export const CHROMIUM = requirement(chromiumPath !== undefined, 'needs Chromium on the PATH');
export const FIREFOX = programs('Firefox', 'firefox-esr');
export const SLURM = programs('Slurm', 'sbatch', 'slurmctld', 'slurmd', 'munged');
export const SYSTEMD_ANALYZE = programs('systemd', 'systemd-analyze');
export const DASH = programs('both shells', 'dash', 'bash');
export const TERMINAL = programs('a maker of pseudo-terminals', 'script');
export const LINUX = requirement(process.platform === 'linux', 'needs Linux');
export const UTIL_LINUX = programs('util-linux', 'prlimit', 'chrt');
export const TWO_CPUS = requirement(availableParallelism() > 1, 'needs two CPUs');
export const AUTOGROUPS = {
  ...requirement(existsSync('/proc/self/autogroup'), 'needs a kernel with autogroups'),
  isOptional: true,
};
export const NUMA_VM = existsSync(sharedFile('tools/numa-vm'))
  ? programs('QEMU and the tools of its guest', 'qemu-system-x86_64', 'busybox', 'cpio', 'numactl', 'flock')
  : inSharedFolder('tools/numa-vm', 'needs the emulated machine, ../shared/tools/numa-vm');

/** Applies to every test of the enclosing `describe`, or file. Guard a `beforeAll` with `isMet`. */
export function needs({ isMet, reason, isOptional = false }) {
  beforeEach((context) => {
    if (isMet) return;
    if (process.env.CI === 'true' && !isOptional)
      throw new Error(`This test must run under CI, but it ${reason}`);
    context.skip(reason);
  });
}
