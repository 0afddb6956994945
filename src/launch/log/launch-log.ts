import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';
import type { EndedAttempt } from '../launched-job.js';
import { History } from './history.js';
import { type LogLock, lockLog } from './lock.js';
import { HEADER, rowOf } from './rows.js';

/** A log that only grows. Each row goes to the kernel in one write, so it outlasts the launcher's death. */
export class LaunchLog {
  /** What a full disk has not taken yet. It goes before any later row, which would otherwise be joined to a torn one. */
  private unwritten = Buffer.alloc(0);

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
      const history = await History.read(file, descriptor);
      readyForRows(descriptor, history);
      return new LaunchLog(file, descriptor, lock, history);
    } catch (error) {
      lock?.release();
      if (descriptor !== undefined) closeSync(descriptor);
      throw codeOf(error) ? new InputError(`${file}: cannot be written: ${fileProblem(error)}`) : error;
    }
  }

  append(job: EndedAttempt): void {
    this.unwritten = Buffer.concat([this.unwritten, Buffer.from(rowOf(job))]);
    this.writing(() => this.flush());
  }

  /** A network file system may tell of a full disk only now. */
  close(): void {
    try {
      this.flush();
    } catch {
      // `append` has reported it.
    }
    try {
      this.writing(() => closeSync(this.descriptor));
    } finally {
      this.lock.release();
    }
  }

  private flush(): void {
    while (this.unwritten.length > 0) {
      this.unwritten = this.unwritten.subarray(writeSync(this.descriptor, this.unwritten));
    }
  }

  private writing(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new RunError(`${this.file}: cannot be written: ${fileProblem(error)}`);
    }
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
function readyForRows(descriptor: number, { tail }: History): void {
  const { size } = fstatSync(descriptor);
  if (size === 0) writeFileSync(descriptor, `${HEADER}\n`);
  else if (tail.isTorn) ftruncateSync(descriptor, size - tail.bytes);
  else if (tail.bytes > 0) writeFileSync(descriptor, '\n');
}
