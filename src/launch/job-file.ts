import { constants, createReadStream, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal, type Readable } from 'node:stream';
import { decodeStream } from '../core/support/decode-text.js';
import { codeOf, fileProblem, InputError } from '../core/support/errors.js';
import { type JobLine, MAX_JOB_LINE_BYTES, parseJobLine } from './job-line.js';
import { Spool, spoolFailure } from './spool.js';

const STANDARD_INPUT = ['-', '/dev/stdin'];
const IN_MEMORY_BYTES = 1 << 20;

export interface JobLines {
  /** For messages. */
  readonly name: string;
  /** The lines are all there from the start, and can be read twice, as those of a regular file. */
  readonly isRegular: boolean;
  jobs(signal: AbortSignal): AsyncIterable<JobLine>;
}

/**
 * A file or a stream with a shell command on each line. A regular file is copied as it is first read, and later
 * readings are of the copy, so that saving the file during a launch cannot skip or cut a line.
 */
export class JobFile implements JobLines {
  readonly name: string;
  private readonly stats: Stats;
  private copy?: Spool;

  constructor(private readonly path: string) {
    this.name = this.isStandardInput ? 'standard input' : path;
    try {
      this.stats = this.stat();
    } catch (error) {
      throw this.unreadable(error);
    }
  }

  get isRegular(): boolean {
    return this.stats.isFile();
  }

  /** Whether a regular file has been saved since the command began. One that is gone has no new lines. */
  get hasChanged(): boolean {
    try {
      const { size, mtimeMs } = this.stat();
      return this.isRegular && (size !== this.stats.size || mtimeMs !== this.stats.mtimeMs);
    } catch {
      return false;
    }
  }

  /** Gives each job as soon as its line is whole. */
  async *jobs(signal: AbortSignal): AsyncGenerator<JobLine> {
    let line = 0;
    try {
      for await (const text of linesOf(decodeStream(this.copy?.pieces() ?? this.firstReading(signal)))) {
        signal.throwIfAborted();
        const job = parseJobLine(text, ++line, this.name);
        if (job) yield job;
      }
    } catch (error) {
      throw codeOf(error) ? this.unreadable(error) : error;
    }
  }

  private get isStandardInput(): boolean {
    return STANDARD_INPUT.includes(this.path);
  }

  private stat(): Stats {
    return this.isStandardInput ? fstatSync(0) : statSync(this.path);
  }

  private async *firstReading(signal: AbortSignal): AsyncGenerator<Buffer> {
    const copy = this.isRegular ? new Spool(IN_MEMORY_BYTES) : undefined;
    for await (const chunk of addAbortSignal(signal, this.open())) {
      try {
        copy?.write(chunk);
      } catch (error) {
        throw spoolFailure('a copy of the job list', error);
      }
      yield chunk;
    }
    if (this.hasChanged) {
      throw new InputError(`${this.name}: changed while it was being read, so no job was run; try again`);
    }
    this.copy = copy;
  }

  private open(): Readable {
    if (this.isStandardInput) return process.stdin;
    if (!this.stats.isFIFO()) return createReadStream(this.path);
    // A file stream would wait for a silent pipe on a thread, which nothing can interrupt.
    return new Socket({
      fd: openSync(this.path, constants.O_RDONLY | constants.O_NONBLOCK),
      writable: false,
    });
  }

  private unreadable(error: unknown): InputError {
    return new InputError(`${this.name}: cannot be read: ${fileProblem(error)}`);
  }
}

async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = '';
  for await (const piece of pieces) {
    // A carriage return at the very end may be the first half of a line break.
    const lines = (unfinished + piece).split(/\r*\n|\r(?!$)/);
    unfinished = lines.pop() as string;
    yield* lines;
    if (unfinished.length > MAX_JOB_LINE_BYTES) break;
  }
  yield unfinished;
}
