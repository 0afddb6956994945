import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, InputError } from '../../core/support/errors.js';
import { liveProcess } from '../processes/process-table.js';

/** Long enough for the jobs of a launcher that was just killed to be ended. */
const PATIENCE_MILLISECONDS = 3000;
const POLL_MILLISECONDS = 100;
const SOCKET_NAME_BYTES = 108;

export interface LogLock {
  /** The lock holds while any process has these open. */
  descriptors: number[];
  /** The log's own descriptor must be closed as well. */
  release(): void;
}

/**
 * Keeps two launches from one log, by locks that the kernel drops with their last holder. A lock file could go stale
 * instead, and two launchers might then both replace it, as they can with proper-lockfile.
 */
export async function lockLog(log: string, descriptor: number): Promise<LogLock> {
  for (const startedAt = performance.now(); ; await sleep(POLL_MILLISECONDS)) {
    const socket = isLockFileHeld(`${realpathSync(log)}.lock`) ? undefined : await bindNameOf(descriptor);
    if (socket && !isLockedElsewhere(descriptor)) {
      const { fd } = (socket as Server & { _handle: { fd: number } })._handle;
      return { descriptors: [descriptor, fd], release: () => socket.close() };
    }
    socket?.close();
    if (performance.now() - startedAt > PATIENCE_MILLISECONDS) {
      throw new InputError(`${log}: another launch is still writing to it`);
    }
  }
}

/** On one host, only one socket can have a name in Linux's abstract namespace. Nothing ever connects to it. */
async function bindNameOf(descriptor: number): Promise<Server | undefined> {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  // Node's versions differ on whether they pad a shorter name.
  const name = `\0numapool-log-${dev}-${ino}`.padEnd(SOCKET_NAME_BYTES, '.');
  const socket = createServer((connection) => connection.destroy()).unref();
  try {
    await once(socket.listen(name), 'listening');
    return socket;
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/**
 * A lock on the file also reaches other hosts and containers, where the file system has locks. Node has no flock(2),
 * so flock(1), if it is installed, locks the descriptor that the two share. It is silent only about a conflict.
 */
function isLockedElsewhere(descriptor: number): boolean {
  const { status, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  });
  return status === 1 && stderr.length === 0;
}

/** Release 0.2.0 writes its holder's id and start time to a file. One that is stale is removed. */
function isLockFileHeld(file: string): boolean {
  try {
    if (!statSync(file).isFile()) return false;
    const [, id, startTime] = /^(\d+) (\d+)\n$/.exec(readFileSync(file, 'latin1')) ?? [];
    if (id === undefined) return false;
    if (liveProcess(Number(id))?.startTime === startTime) return true;
    rmSync(file, { force: true });
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  return false;
}
