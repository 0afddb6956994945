import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { codeOf, fileProblem, InputError, RunError } from './errors.js';

const FLUSH_CHARACTERS = 1 << 16;

/** A file that appears under its name only once it is complete. */
export class OutputFile {
  private readonly target: string;
  private readonly draft: string;
  private descriptor: number | null;
  private pending = '';

  constructor(readonly path: string) {
    try {
      // A device or a pipe, such as /dev/stdout, must be written to and never replaced.
      const isSpecial = existsSync(path) && !statSync(path).isFile();
      this.target = existsSync(path) && !isSpecial ? realpathSync(path) : path;
      this.draft = isSpecial ? path : `${this.target}.${crypto.randomUUID().slice(0, 8)}.partial`;
      this.descriptor = openSync(this.draft, 'w');
    } catch (error) {
      throw codeOf(error) === 'ENOSPC' ? this.failure(error) : new InputError(this.failure(error).message);
    }
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_CHARACTERS) this.attempt((descriptor) => this.flush(descriptor));
  }

  /** Gives the file its final name. */
  commit(): void {
    this.attempt((descriptor) => {
      this.flush(descriptor);
      if (this.draft === this.target) return;
      fsyncSync(descriptor);
      renameSync(this.draft, this.target);
    });
    this.discard();
  }

  /** Removes what has been written, unless it was committed. Safe to call twice. */
  discard(): void {
    if (this.descriptor === null) return;
    closeSync(this.descriptor);
    this.descriptor = null;
    if (this.draft !== this.target) rmSync(this.draft, { force: true });
  }

  private flush(descriptor: number): void {
    writeFileSync(descriptor, this.pending);
    this.pending = '';
  }

  private attempt(action: (descriptor: number) => void): void {
    if (this.descriptor === null) return;
    try {
      action(this.descriptor);
    } catch (error) {
      this.discard();
      // A reader that has seen enough, such as `head`, is no failure.
      if (codeOf(error) !== 'EPIPE') throw this.failure(error);
    }
  }

  private failure(error: unknown): RunError {
    return new RunError(`${this.path}: cannot be written: ${fileProblem(error)}`);
  }
}

export function writeAtomically(path: string, text: string): void {
  const file = new OutputFile(path);
  file.write(text);
  file.commit();
}
