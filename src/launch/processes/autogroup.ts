/**
 * Where autogroups are on, Linux shares the CPUs first among sessions, and a process's nice value counts only within
 * its session. Jobs have sessions of their own, so each of those needs a nice value too. See sched(7).
 */
import { writeFileSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../core/support/errors.js';
import { contentOf } from '../../shell/host.js';
import { liveProcess } from './process-table.js';

const { PRIORITY_HIGHEST, PRIORITY_LOW } = constants.priority;
const SCHED_IDLE = 5;
const RETRY_MILLISECONDS = 20;

/** Without privileges, Linux takes only ten such changes a second, so they wait in line while their jobs run. */
let lastChange = Promise.resolve();

/** Gives a new session the launcher's priority. Its leader's id is used only while `isAlive`. */
export function handOnPriority(leader: number, isAlive: () => boolean): void {
  const nice = launcherNice();
  if (nice === 0) return;
  lastChange = lastChange.then(async () => {
    while (isAlive() && setNice(leader, nice) === 'too soon')
      await sleep(RETRY_MILLISECONDS, undefined, { ref: false });
  });
}

function launcherNice(): number {
  if (liveProcess(process.pid)?.policy === SCHED_IDLE) return PRIORITY_LOW;
  const ofSession = Number(/nice (-?\d+)/.exec(contentOf('/proc/self/autogroup') ?? '')?.[1] ?? 0);
  return Math.max(PRIORITY_HIGHEST, Math.min(PRIORITY_LOW, getPriority() + ofSession));
}

function setNice(leader: number, nice: number): 'done' | 'too soon' | 'refused' {
  try {
    writeFileSync(`/proc/${leader}/autogroup`, String(nice));
    return 'done';
  } catch (error) {
    // A kernel may have no autogroups, and few users may raise a priority.
    return codeOf(error) === 'EAGAIN' ? 'too soon' : 'refused';
  }
}
