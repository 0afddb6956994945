/** The only code that sends signals. It reaches the sessions that the launcher made, and their descendants. */
import { setTimeout as sleep } from 'node:timers/promises';
import {
  hasVariable,
  liveProcess,
  liveProcesses,
  outputPipesOf,
  type ProcessEntry,
} from './process-table.js';

export interface JobSession {
  leader: number;
  /** The inodes of the pipes that take the job's output. */
  pipes: readonly number[];
}

/** Times from the SIGTERM. A leader is killed last, so that it can report how its job ended. */
const KILL_JOBS_MILLISECONDS = 1000;
const KILL_LEADERS_MILLISECONDS = 1300;
const GIVE_UP_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 20;

/** To kill(2), 0 means the caller's own group, 1 means init and -1 means every process. */
function isChildId(id: number): boolean {
  return Number.isInteger(id) && id > 1 && id !== process.pid;
}

/** Sends SIGTERM to every process in these sessions, and SIGKILL to those that outlast it. */
export async function endSessions(jobs: readonly JobSession[]): Promise<void> {
  const ownSession = liveProcess(process.pid)?.session;
  const isOthers = (session: number): boolean => isChildId(session) && session !== ownSession;
  const leaders = new Set(jobs.map(({ leader }) => leader).filter(isOthers));
  const processes = liveProcesses();
  const detached = sessionsWritingTo(new Set(jobs.flatMap(({ pipes }) => pipes)), processes).filter(isOthers);
  let members = membersOf(new Set([...leaders, ...detached]), processes);

  // A signal to a whole group also reaches a process that is being forked just then.
  const groups = new Set(members.map(({ group }) => group).filter((group) => leaders.has(group)));
  for (const group of groups) send('SIGTERM', 'group', group);
  for (const { id, group } of members) if (!groups.has(group)) send('SIGTERM', 'process', id);

  const startedAt = performance.now();
  for (let waited = 0; members.length > 0 && waited < GIVE_UP_MILLISECONDS; ) {
    await sleep(POLL_MILLISECONDS);
    waited = performance.now() - startedAt;
    members = membersOf(new Set(members.map(({ session }) => session)), liveProcesses());
    for (const { id } of members) {
      if (waited >= (leaders.has(id) ? KILL_LEADERS_MILLISECONDS : KILL_JOBS_MILLISECONDS)) {
        send('SIGKILL', 'process', id);
      }
    }
  }
}

/** Whether anything but its leader is in the session, or writes to its pipes. */
export function hasJobProcesses({ leader, pipes }: JobSession): boolean {
  const others = liveProcesses().filter(({ id }) => id !== leader);
  return (
    others.some(({ session }) => session === leader) || sessionsWritingTo(new Set(pipes), others).length > 0
  );
}

/**
 * The processes of these sessions, and of any session that one of their children has made. No process can join
 * a session from outside, so all of them descend from the leaders.
 */
export function membersOf(sessions: ReadonlySet<number>, processes: readonly ProcessEntry[]): ProcessEntry[] {
  const members = processes.filter(({ session }) => sessions.has(session));
  const ids = new Set(members.map(({ id }) => id));
  const made = processes
    .filter(({ parent, session }) => ids.has(parent) && !sessions.has(session) && isChildId(session))
    .map(({ session }) => session);
  return made.length === 0 ? members : membersOf(new Set([...sessions, ...made]), processes);
}

/** A process that has left its job's session, but not the job's output, is still a part of the job. */
function sessionsWritingTo(pipes: ReadonlySet<number>, processes: readonly ProcessEntry[]): number[] {
  // The variable tells it from a process that was only handed the pipe, such as a server that the job called.
  return processes
    .filter(
      ({ id }) => outputPipesOf(id).some((pipe) => pipes.has(pipe)) && hasVariable(id, 'NUMAPOOL_THREADS'),
    )
    .map(({ session }) => session);
}

function send(signal: NodeJS.Signals, target: 'process' | 'group', id: number): void {
  if (!isChildId(id)) return;
  try {
    process.kill(target === 'group' ? -id : id, signal);
  } catch {
    // It has ended already, or it runs as another user.
  }
}
