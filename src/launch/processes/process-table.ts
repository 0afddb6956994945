/** Linux's list of processes, from /proc. */
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { codeOf } from '../../core/support/errors.js';

export interface ProcessEntry {
  id: number;
  parent: number;
  group: number;
  session: number;
  /** Clock ticks from boot. It tells the process from a later one with the same id. */
  startTime: string;
  /** The number of its scheduling policy. */
  policy: number;
}

/** Undefined once the process has ended, even if its parent has yet to collect it. */
export function liveProcess(id: number): ProcessEntry | undefined {
  const stat = unlessGone(() => readFileSync(`/proc/${id}/stat`, 'latin1'));
  if (stat === undefined) return undefined;
  // The fields of proc_pid_stat(5) from the third on. The second is a name, which may hold anything.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, parent, group, session] = fields;
  const [threads, startTime, policy] = [fields[17], fields[19], Number(fields[38])];
  if (startTime === undefined || ('ZX'.includes(state) && Number(threads) <= 1)) return undefined;
  return { id, parent: Number(parent), group: Number(group), session: Number(session), startTime, policy };
}

export function processIds(): number[] {
  return readdirSync('/proc').map(Number).filter(Number.isInteger);
}

export function liveProcesses(): ProcessEntry[] {
  return processIds().flatMap((id) => liveProcess(id) ?? []);
}

/** The inodes of the pipes that are a process's standard output and error. */
export function outputPipesOf(id: number): number[] {
  return [1, 2].flatMap((descriptor) => {
    const [, inode] =
      unlessGone(() => readlinkSync(`/proc/${id}/fd/${descriptor}`))?.match(/^pipe:\[(\d+)]$/) ?? [];
    return inode ? Number(inode) : [];
  });
}

export function hasVariable(id: number, name: string): boolean {
  const variables = unlessGone(() => readFileSync(`/proc/${id}/environ`, 'latin1'))?.split('\0') ?? [];
  return variables.some((variable) => variable.startsWith(`${name}=`));
}

/** A process that has ended, or is another user's, cannot be read. A want of descriptors must not pass for that. */
function unlessGone(read: () => string): string | undefined {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === 'EMFILE' || codeOf(error) === 'ENFILE') throw error;
    return undefined;
  }
}
