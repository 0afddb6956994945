import { constants, createReadStream, openSync, type Stats, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal, type Readable } from 'node:stream';
import { detectEncoding } from '../core/support/decode-text.js';
import { fileProblem, InputError } from '../core/support/errors.js';
import { type JobLine, MAX_JOB_LINE_BYTES, parseJobLine } from './job-line.js';

const STANDARD_INPUT = ['-', '/dev/stdin'];

export interface JobLines {
  /** For messages. */
  readonly name: string;
  /** The lines are all there from the start, and can be read twice, as those of a regular file. */
  readonly isRegular: boolean;
  jobs(signal: AbortSignal): AsyncIterable<JobLine>;
}

/** A file or a stream with a shell command on each line. */
export class JobFile implements JobLines {
  readonly name: string;
  /** Left out for standard input. */
  private readonly stats?: Stats;

  constructor(private readonly path: string) {
    const isStandardInput = STANDARD_INPUT.includes(path);
    this.name = isStandardInput ? 'standard input' : path;
    try {
      if (!isStandardInput) this.stats = statSync(path);
    } catch (error) {
      throw this.unreadable(error);
    }
  }

  get isRegular(): boolean {
    return this.stats?.isFile() ?? false;
  }

  /** Gives each job as soon as its line is whole. */
  async *jobs(signal: AbortSignal): AsyncGenerator<JobLine> {
    let line = 0;
    try {
      for await (const text of linesOf(decoded(addAbortSignal(signal, this.open())))) {
        const job = parseJobLine(text, ++line, this.name);
        if (job) yield job;
      }
    } catch (error) {
      throw error instanceof InputError ? error : this.unreadable(error);
    }
  }

  private open(): Readable {
    if (!this.stats) return process.stdin;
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

/** UTF-16 where the first two bytes say so, and otherwise UTF-8. */
async function* decoded(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks) {
    const encoding = detectEncoding(chunk.subarray(0, 2));
    decoder ??= new TextDecoder(encoding.startsWith('utf-16') ? encoding : 'utf-8');
    yield decoder.decode(chunk, { stream: true });
  }
  yield decoder?.decode() ?? '';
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
