import { appendFileSync, statSync, unlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { fileProblem, RunError } from '../../support/errors.js';
import { shellWord } from '../../support/shell-word.js';

const STREAMS = ['stdout', 'stderr'] as const;
export type StreamName = (typeof STREAMS)[number];

/** Takes a piece of output. The bytes are overwritten once the promise has settled. */
export type OutputSink = (stream: StreamName, bytes: Uint8Array) => Promise<void>;

const PIECE_BYTES = 1 << 18;

/** What a job wrote, kept in two files so that its size does not matter. */
export class SpooledOutput {
  constructor(private readonly stem: string) {}

  get redirections(): string {
    return `>${shellWord(`${this.stem}.stdout`)} 2>${shellWord(`${this.stem}.stderr`)}`;
  }

  /** For a job whose shell died, perhaps before it had made the files. */
  createIfMissing(): void {
    for (const stream of STREAMS) appendFileSync(`${this.stem}.${stream}`, '');
  }

  /** Hands over the standard output and then the standard error, and removes the files. */
  async moveTo(sink: OutputSink): Promise<void> {
    for (const stream of STREAMS) {
      const file = `${this.stem}.${stream}`;
      try {
        await copy(file, (bytes) => sink(stream, bytes));
        unlinkSync(file);
      } catch (error) {
        if (error instanceof RunError) throw error;
        throw new RunError(`${file}: a job's output cannot be read: ${fileProblem(error)}`);
      }
    }
  }
}

/** Stops at the size that the file has now, since a child left in the background may write for ever. */
async function copy(file: string, write: (bytes: Uint8Array) => Promise<void>): Promise<void> {
  let left = statSync(file).size;
  if (left === 0) return;
  const buffer = Buffer.allocUnsafe(Math.min(left, PIECE_BYTES));
  const handle = await open(file);
  try {
    while (left > 0) {
      const { bytesRead } = await handle.read(buffer, 0, Math.min(left, buffer.length));
      if (bytesRead === 0) break;
      await write(buffer.subarray(0, bytesRead));
      left -= bytesRead;
    }
  } finally {
    await handle.close();
  }
}
