import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileProblem, RunError } from '../core/support/errors.js';

const PIECE_BYTES = 1 << 18;

/** Bytes that are kept for later. The first are in memory, and the rest in a file. */
export class Spool {
  private readonly head: Buffer[] = [];
  private size = 0;
  private descriptor?: number;

  constructor(private readonly inMemoryBytes: number) {}

  write(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.size <= this.inMemoryBytes) this.head.push(Buffer.from(bytes));
    else {
      // A job may have removed the folder itself.
      if (this.descriptor === undefined && !existsSync(tmpdir())) mkdirSync(tmpdir(), 0o700);
      this.descriptor ??= openNameless();
      writeFileSync(this.descriptor, bytes);
    }
  }

  /** Each piece may be overwritten by the next. */
  async *pieces(): AsyncGenerator<Buffer> {
    if (this.head.length > 0) yield Buffer.concat(this.head);
    if (this.descriptor !== undefined) yield* piecesOf(this.descriptor);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}

/** An open file from its start. Each piece is overwritten by the next. */
export async function* piecesOf(descriptor: number): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(PIECE_BYTES);
  for (let position = 0; ; ) {
    const count = readSync(descriptor, buffer, 0, buffer.length, position);
    if (count === 0) return;
    position += count;
    yield buffer.subarray(0, count);
    // Jobs go on starting and ending while a long file is read.
    await setImmediate();
  }
}

/** No job can remove a file that has no name, and no crash leaves it behind. */
export function openNameless(): number {
  const file = join(tmpdir(), `.numapool-${randomUUID()}`);
  const descriptor = openSync(file, 'wx+', 0o600);
  rmSync(file, { force: true });
  return descriptor;
}

export function spoolFailure(content: string, error: unknown): RunError {
  return new RunError(
    `${tmpdir()}: cannot hold ${content}: ${fileProblem(error)}; set TMPDIR to another folder`,
  );
}
