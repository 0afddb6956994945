import { InputError } from '../../core/support/errors.js';
import { formatNumber } from '../../core/support/words.js';
import type { JobLines } from '../job-file.js';
import type { JobLine } from '../job-line.js';

const MOST = { jobs: 1_000_000, characters: 200_000_000 };

/** A list that is read once, so that every round has the same jobs, even from a pipe or a file that changes. */
export class StoredLines implements JobLines {
  readonly isRegular = true;

  private constructor(
    readonly name: string,
    readonly lines: readonly JobLine[],
  ) {}

  static async read(source: JobLines, signal: AbortSignal): Promise<StoredLines> {
    const lines: JobLine[] = [];
    let characters = 0;
    for await (const job of source.jobs(signal)) {
      characters += job.text.length;
      if (lines.push(job) > MOST.jobs || characters > MOST.characters) {
        throw new InputError(
          `${source.name}:${job.line}: a trial takes at most ${formatNumber(MOST.jobs)} jobs and ` +
            `${formatNumber(MOST.characters)} characters; give it a sample of the list`,
        );
      }
    }
    if (lines.length === 0) throw new InputError(`${source.name}: holds no jobs`);
    return new StoredLines(source.name, lines);
  }

  get arriveTogether(): boolean {
    return this.lines.every(({ at = 0 }) => at === (this.lines[0].at ?? 0));
  }

  async *jobs(): AsyncGenerator<JobLine> {
    yield* this.lines;
  }
}
