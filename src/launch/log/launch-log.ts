import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';
import { MAX_JOB_LINE_BYTES } from '../job-line.js';
import type { EndedAttempt } from '../launched-job.js';
import { damagedRow, History } from './history.js';
import { type LogLock, lockLog } from './lock.js';
import { HEADER, rowOf } from './rows.js';

/** Quoting can double a command. */
const MAX_ROW_BYTES = 3 * MAX_JOB_LINE_BYTES;
const NEWLINE = 0x0a;

/** A log that only grows. Each row goes to the kernel in one write, so it outlasts the launcher's death. */
export class LaunchLog {
  private constructor(
    private readonly file: string,
    private readonly descriptor: number,
    readonly lock: LogLock,
    readonly history: History,
  ) {}

  static async open(file: string, mayResume: boolean | undefined): Promise<LaunchLog> {
    let lock: LogLock | undefined;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, 'a+');
      lock = await lockLog(file, descriptor);
      // Another launch may have had the file in the meantime.
      checkLogFile(file, mayResume);
      const history = await History.read(file);
      readyForRows(descriptor, history, file);
      return new LaunchLog(file, descriptor, lock, history);
    } catch (error) {
      lock?.release();
      if (descriptor !== undefined) closeSync(descriptor);
      throw codeOf(error) ? new InputError(`${file}: cannot be written: ${fileProblem(error)}`) : error;
    }
  }

  append(job: EndedAttempt): void {
    try {
      writeFileSync(this.descriptor, rowOf(job));
    } catch (error) {
      throw new RunError(`${this.file}: cannot be written: ${fileProblem(error)}`);
    }
  }

  close(): void {
    closeSync(this.descriptor);
    this.lock.release();
  }
}

/** Refuses a log that a launch must not write to. */
export function checkLogFile(file: string, mayResume = false): void {
  const stats = existsSync(file) && statSync(file);
  if (stats && !stats.isFile()) throw new InputError(`${file}: a log must be a regular file`);
  if (stats && stats.size > 0 && !mayResume) {
    throw new InputError(`${file}: already exists; add --resume to go on with it, or name a new log`);
  }
}

/** Leaves the file ending with a whole line. */
function readyForRows(descriptor: number, { tornLine }: History, file: string): void {
  const { size } = fstatSync(descriptor);
  const tail = Buffer.alloc(Math.min(size, MAX_ROW_BYTES));
  readSync(descriptor, tail, 0, tail.length, size - tail.length);
  const unfinishedBytes = tail.length - 1 - tail.lastIndexOf(NEWLINE);
  if (size === 0) writeFileSync(descriptor, `${HEADER}\n`);
  else if (tornLine && unfinishedBytes === 0) throw damagedRow(file, tornLine);
  else if (tornLine) ftruncateSync(descriptor, size - unfinishedBytes);
  else if (unfinishedBytes > 0) writeFileSync(descriptor, '\n');
}
