import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { codeOf, fileProblem, RunError } from '../../core/support/errors.js';
import { type JobOutput, type OutputSink, STREAMS, type StreamName } from './job-output.js';

const IN_MEMORY_BYTES = 1 << 16;
const PIECE_BYTES = 1 << 18;

/** Holds a job's output until it has ended, so that it is printed in one piece. */
export class SpooledOutput implements JobOutput {
  private readonly spools = { stdout: new Spool(), stderr: new Spool() };

  /** Refuses, before any job starts, a TMPDIR that would fail the first to print much. */
  static checkFolder(): void {
    try {
      closeSync(openNameless());
    } catch (error) {
      throw spoolFailure(error);
    }
  }

  write(stream: StreamName, bytes: Uint8Array): void {
    try {
      this.spools[stream].write(bytes);
    } catch (error) {
      throw spoolFailure(error);
    }
  }

  async finish(sink: OutputSink): Promise<void> {
    try {
      for (const stream of STREAMS) await this.spools[stream].copyTo((bytes) => sink(stream, bytes));
    } catch (error) {
      throw codeOf(error) ? spoolFailure(error) : error;
    } finally {
      for (const stream of STREAMS) this.spools[stream].close();
    }
  }
}

/** The first bytes are in memory, and the rest in a file. */
class Spool {
  private readonly head: Buffer[] = [];
  private size = 0;
  private descriptor?: number;

  write(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.size <= IN_MEMORY_BYTES) this.head.push(Buffer.from(bytes));
    else {
      // A job may have removed the folder itself.
      if (this.descriptor === undefined && !existsSync(tmpdir())) mkdirSync(tmpdir(), 0o700);
      this.descriptor ??= openNameless();
      writeFileSync(this.descriptor, bytes);
    }
  }

  async copyTo(write: (bytes: Uint8Array) => Promise<void>): Promise<void> {
    if (this.head.length > 0) await write(Buffer.concat(this.head));
    if (this.descriptor === undefined) return;
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    for (let position = 0; ; ) {
      const count = readSync(this.descriptor, buffer, 0, buffer.length, position);
      if (count === 0) return;
      position += count;
      await write(buffer.subarray(0, count));
      // Other jobs go on starting and ending while a long output is printed.
      await setImmediate();
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}

/** No job can remove a file that has no name, and no crash leaves it behind. */
function openNameless(): number {
  const file = join(tmpdir(), `.numapool-${randomUUID()}`);
  const descriptor = openSync(file, 'wx+', 0o600);
  rmSync(file, { force: true });
  return descriptor;
}

function spoolFailure(error: unknown): RunError {
  return new RunError(
    `${tmpdir()}: cannot hold the jobs' output: ${fileProblem(error)}; set TMPDIR to another folder`,
  );
}
