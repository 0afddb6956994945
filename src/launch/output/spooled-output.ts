import { closeSync } from 'node:fs';
import { codeOf } from '../../core/support/errors.js';
import { openNameless, Spool, spoolFailure } from '../spool.js';
import { type JobOutput, type OutputSink, STREAMS, type StreamName } from './job-output.js';

const IN_MEMORY_BYTES = 1 << 16;
const CONTENT = "the jobs' output";

/** Holds a job's output until it has ended, so that it is printed in one piece. */
export class SpooledOutput implements JobOutput {
  private readonly spools = { stdout: new Spool(IN_MEMORY_BYTES), stderr: new Spool(IN_MEMORY_BYTES) };

  /** Refuses, before any job starts, a TMPDIR that would fail the first to print much. */
  static checkFolder(): void {
    try {
      closeSync(openNameless());
    } catch (error) {
      throw spoolFailure(CONTENT, error);
    }
  }

  write(stream: StreamName, bytes: Uint8Array): void {
    try {
      this.spools[stream].write(bytes);
    } catch (error) {
      throw spoolFailure(CONTENT, error);
    }
  }

  async finish(sink: OutputSink): Promise<void> {
    try {
      for (const stream of STREAMS) {
        for await (const bytes of this.spools[stream].pieces()) await sink(stream, bytes);
      }
    } catch (error) {
      throw codeOf(error) ? spoolFailure(CONTENT, error) : error;
    } finally {
      for (const stream of STREAMS) this.spools[stream].close();
    }
  }
}
