import { lstatSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';
import { isInterruption } from '../interruptibly.js';
import { isStream } from './destination.js';
import { openSink, type Sink } from './sinks.js';

const FLUSH_CHARACTERS = 1 << 16;

/** A file that appears under its name only once it is complete. A stream, pipe or device is simply written to. */
export class OutputFile {
  private sink: Sink | null;
  private pending = '';

  constructor(readonly path: string) {
    try {
      this.sink = openSink(path);
    } catch (error) {
      throw this.failure(error, codeOf(error) === 'ENOSPC' ? RunError : InputError);
    }
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_CHARACTERS) this.attempt((sink) => sink.write(this.pending));
  }

  /** Gives the file its final name. */
  commit(): void {
    this.attempt((sink) => {
      sink.write(this.pending);
      sink.commit();
    });
    this.discard();
  }

  /** Removes what has been written, unless it was committed. Safe to call twice. */
  discard(): void {
    this.sink?.close();
    this.sink = null;
  }

  private attempt(action: (sink: Sink) => void): void {
    try {
      if (this.sink) action(this.sink);
    } catch (error) {
      this.discard();
      // A reader that has seen enough, such as `head`, is no failure.
      if (codeOf(error) !== 'EPIPE') throw this.failure(error, RunError);
    } finally {
      this.pending = '';
    }
  }

  private failure(error: unknown, Kind: typeof InputError | typeof RunError): unknown {
    return isInterruption(error) ? error : new Kind(`${this.path}: cannot be written: ${fileProblem(error)}`);
  }
}

export function writeAtomically(path: string, text: string): void {
  const file = new OutputFile(path);
  file.write(text);
  file.commit();
}

/** For a scenario that is about to be written, and must replace nothing: the folder that its paths start from. */
export function folderOfNewFile(path: string): string {
  if (isStream(path)) return process.cwd();
  try {
    lstatSync(path);
  } catch {
    return dirname(resolve(path));
  }
  throw new InputError(`${path}: already exists, and was left as it is; give another name`);
}
