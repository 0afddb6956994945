import { closeSync, openSync, statSync } from 'node:fs';
import { fileProblem, InputError } from '../../core/support/errors.js';
import { type JobLine, MAX_JOB_LINE_BYTES } from '../job-line.js';
import { piecesOf } from '../spool.js';
import { type AttemptRow, endsWithDigest, HEADER, lineDigest, parseRow } from './rows.js';

/** Quoting can double a command. */
const MAX_ROW_BYTES = 3 * MAX_JOB_LINE_BYTES;

/**
 * What earlier launches wrote to a log. A success counts for one line with the same text, wherever that line is
 * now, so the job file may be edited between launches.
 */
export class History {
  /** When the last logged job ended. A resumed launch counts its seconds on from there. */
  lastEnd = 0;
  /** The bytes after the last line break, and whether they are less than a row: its writing was cut short. */
  tail = { bytes: 0, isTorn: false };
  /** Lines in which a row was added to a torn one, as earlier releases did on a full disk. They count for neither job. */
  readonly joinedLines: number[] = [];
  private readonly unclaimed = new Map<string, number>();
  private readonly succeededLines = new Set<string>();
  private readonly reservedLines = new Set<number>();

  constructor(readonly file: string) {}

  /** A log that is missing or empty has no history. A locked log needs the descriptor of its lock: SMB refuses any other. */
  static async read(file: string, locked?: number): Promise<History> {
    const history = new History(file);
    try {
      if (locked !== undefined) await history.takeLines(locked);
      else if (statSync(file, { throwIfNoEntry: false })) {
        const descriptor = openSync(file, 'r');
        await history.takeLines(descriptor).finally(() => closeSync(descriptor));
      }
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

  private async takeLines(descriptor: number): Promise<void> {
    let number = 0;
    let rest = Buffer.alloc(0);
    for await (const piece of piecesOf(descriptor)) {
      const bytes = Buffer.concat([rest, piece]);
      const end = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1;
      rest = bytes.subarray(end);
      for (const text of bytes
        .toString('utf8', 0, end)
        .split(/\r\n?|\n/)
        .slice(0, -1)) {
        if (this.takeLine(text, ++number)) continue;
        if (!endsWithDigest(text)) throw damagedRow(this.file, number);
        this.joinedLines.push(number);
      }
      if (rest.length > MAX_ROW_BYTES) break;
    }
    const isTorn = rest.length > 0 && !this.takeLine(rest.toString(), ++number);
    if (isTorn && rest.length > MAX_ROW_BYTES) throw damagedRow(this.file, number);
    this.tail = { bytes: rest.length, isTorn };
  }

  /** Tells whether the line is sound. */
  private takeLine(text: string, number: number): boolean {
    if (number === 1 && text.trim() !== HEADER) {
      throw new InputError(
        `${this.file}:1: not a log that numapool launch wrote; its first line must be ${HEADER}`,
      );
    }
    if (number === 1 || text === '') return true;
    const row = parseRow(text);
    if (row) this.take(row);
    return row !== undefined;
  }

  private take({ line, end, status, digest }: AttemptRow): void {
    this.lastEnd = Math.max(this.lastEnd, end);
    if (status !== 0) return;
    this.unclaimed.set(digest, (this.unclaimed.get(digest) ?? 0) + 1);
    this.succeededLines.add(`${line} ${digest}`);
  }
}

function damagedRow(file: string, line: number): InputError {
  return new InputError(`${file}:${line}: the row is damaged; remove it, and its job will run again`);
}
