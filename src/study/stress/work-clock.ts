import { readdirSync, readFileSync } from 'node:fs';

/** A run that waits reads the clock every 25 ms or so. A longer gap is none of its own doing. */
const LONGEST_WAIT_SECONDS = 0.03;

/**
 * A clock, in seconds, that a busy computer does not hurry. It counts the processor time of this process. A deadlock
 * uses next to none, so it also counts short waits after which no other thread is ready to run.
 */
export function workClock(): () => number {
  let last = readClocks();
  let seconds = 0;
  return () => {
    const now = readClocks();
    const worked = now.processor - last.processor;
    const waited = now.wall - last.wall - worked;
    const isAsleep = worked < LONGEST_WAIT_SECONDS && waited > worked && !hasOtherReadyThread();
    seconds += isAsleep ? Math.min(LONGEST_WAIT_SECONDS, worked + waited) : worked;
    last = now;
    return seconds;
  };
}

function readClocks(): { processor: number; wall: number } {
  const { user, system } = process.cpuUsage();
  return { processor: (user + system) / 1e6, wall: performance.now() / 1000 };
}

/** Whether a thread besides this one is running, or waits for a core or a disk. Only Linux tells. */
function hasOtherReadyThread(): boolean {
  const isReady = (thread: string): boolean =>
    /\) [RD] [^)]*$/.test(readFileSync(`/proc/self/task/${thread}/stat`, 'latin1'));
  try {
    return readdirSync('/proc/self/task').filter(isReady).length > 1;
  } catch {
    return false;
  }
}
