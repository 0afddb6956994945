import { createReadStream, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileProblem, InputError } from '../../core/support/errors.js';
import type { JobLine } from '../job-line.js';
import { type AttemptRow, HEADER, lineDigest, parseRow } from './rows.js';

/**
 * What earlier launches wrote to a log. A success counts for one line with the same text, wherever that line is
 * now, so the job file may be edited between launches.
 */
export class History {
  /** When the last logged job ended. A resumed launch counts its seconds on from there. */
  lastEnd = 0;
  /** The number of the last line, if it is not a whole row: its writing was cut short. */
  tornLine?: number;
  private readonly unclaimed = new Map<string, number>();
  private readonly succeededLines = new Set<string>();
  private readonly reservedLines = new Set<number>();

  /** A log that is missing or empty has no history. */
  static async read(file: string): Promise<History> {
    const history = new History();
    try {
      if (statSync(file, { throwIfNoEntry: false })) await history.takeRows(file);
      return history;
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`${file}: cannot be read: ${fileProblem(error)}`);
    }
  }

  get hasSuccesses(): boolean {
    return this.unclaimed.size > 0;
  }

  /** Keeps a success for the very line that had it, among lines with the same text. */
  reserve({ line, text }: JobLine): void {
    const digest = lineDigest(text);
    if (this.succeededLines.has(`${line} ${digest}`) && this.claim(digest)) this.reservedLines.add(line);
  }

  /** Ask once for each job. */
  hasSucceeded({ line, text }: JobLine): boolean {
    return this.reservedLines.has(line) || (this.hasSuccesses && this.claim(lineDigest(text)));
  }

  private claim(digest: string): boolean {
    const count = this.unclaimed.get(digest) ?? 0;
    if (count > 1) this.unclaimed.set(digest, count - 1);
    else this.unclaimed.delete(digest);
    return count > 0;
  }

  private async takeRows(file: string): Promise<void> {
    let number = 0;
    for await (const row of createInterface({ input: createReadStream(file), crlfDelay: Infinity })) {
      if (this.tornLine) throw damagedRow(file, this.tornLine);
      if (++number === 1 && row.trim() !== HEADER) {
        throw new InputError(
          `${file}:1: not a log that numapool launch wrote; its first line must be ${HEADER}`,
        );
      }
      if (number === 1 || row === '') continue;
      const job = parseRow(row);
      if (job) this.take(job);
      else this.tornLine = number;
    }
  }

  private take({ line, end, status, digest }: AttemptRow): void {
    this.lastEnd = Math.max(this.lastEnd, end);
    if (status !== 0) return;
    this.unclaimed.set(digest, (this.unclaimed.get(digest) ?? 0) + 1);
    this.succeededLines.add(`${line} ${digest}`);
  }
}

export function damagedRow(file: string, line: number): InputError {
  return new InputError(`${file}:${line}: the row is damaged; remove it, and its job will run again`);
}
