/** Boots the emulated machine, and again if its kernel stalls, as it does in a few boots of a hundred. */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { liveProcesses } from '../../dist/src/launch/processes/process-table.js';
import { contentOf } from '../../dist/src/shell/host.js';
import { start } from './cli.js';
import { sharedFile } from './needs.js';

/** The script writes it to the guest's console, whose last lines the tool shows if time runs out. */
export const START_MARK = '-- start of command';
const MOST_BOOTS = 3;
/** A boot takes about 10 s on two idle cores. Each further one gets this much more, in case the host is only slow. */
const BOOT_SECONDS = 45;
/** The longest script takes about 150 s on two idle cores. */
const GUEST_SECONDS = 600;

/** Gives the guest's output. A command that hangs gets no second chance. */
export async function runGuest(args, cwd) {
  for (let boots = 1; ; boots++) {
    const { code, stdout, stderr } = await bootOnce(args, cwd, boots * BOOT_SECONDS);
    if (code === 0) return stdout;
    const hasStalled = stderr.includes('the command did not end') && !stderr.includes(START_MARK);
    if (!hasStalled || boots === MOST_BOOTS)
      throw new Error(`the emulated machine failed: ${stderr}${stdout}`);
    console.warn(`The emulated machine stalled, so it is booted again: ${stderr}`);
  }
}

/** Ends the emulator if no command starts within `bootSeconds`, since the tool would wait for all of the guest's time. */
async function bootOnce(args, cwd, bootSeconds) {
  const tool = sharedFile('tools/numa-vm');
  const scratch = mkdtempSync(join(tmpdir(), 'numapool-'));
  const env = { NUMA_VM_SECONDS: String(GUEST_SECONDS), TMPDIR: scratch };
  // One at a time, since guests starve each other, and the first call unpacks the kernel for all.
  const { child, done } = start('flock', [tool, tool, ...args], { cwd, env });
  let booting = 0;
  const watchdog = setInterval(() => {
    if (isBooting(scratch) && ++booting === bootSeconds) process.kill(lastDescendant(child.pid));
  }, 1000);
  return done.finally(() => {
    clearInterval(watchdog);
    rmSync(scratch, { recursive: true, force: true });
  });
}

/** The emulator makes the console's file as it starts, in the tool's own folder. */
function isBooting(scratch) {
  return readdirSync(scratch)
    .map((folder) => contentOf(join(scratch, folder, 'console')))
    .some((text) => text !== undefined && !text.includes(START_MARK));
}

function lastDescendant(id) {
  const child = liveProcesses().find(({ parent }) => parent === id);
  return child ? lastDescendant(child.id) : id;
}
