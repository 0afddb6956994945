/** Tells a job that is listed twice, as in exports that overlap and were joined, from array tasks that share a number. */
import { groupBy } from '../../../structures/group-by.js';
import { plural } from '../../../support/words.js';
import type { JobLogBuilder, LoggedJob } from '../job-log.js';
import type { Cells } from './cells.js';
import type { Header } from './header.js';

interface Row {
  record: LoggedJob;
  /** Equal for rows that nothing tells apart. */
  details: string;
  /** Equal for the rows of one number that follow each other. */
  block: number;
  /** How often the headings have been repeated above it. */
  part: number;
}

export class Duplicates {
  private readonly repeatedIds = new Set<string>();
  /** The rows of each number and submit time. Slurm reuses numbers, but not at one submit time. */
  private readonly held = new Map<string, Row[]>();
  private previousKey: string | undefined;
  private block = 0;
  private part = 0;

  constructor(
    private readonly cells: Cells,
    private readonly header: Header,
    private readonly log: JobLogBuilder,
  ) {
    const seen = new Set<string>();
    for (const id of cells.id ?? []) {
      // Different jobs can share a name, or a number that was cut short.
      if (/^\d/.test(id) && !id.endsWith('+')) (seen.has(id) ? this.repeatedIds : seen).add(id);
    }
  }

  /** Passes a record on to the log, or holds it back if its number is used again. */
  add(row: number, record: LoggedJob): void {
    const { id, idScope, start, repeatedHeaders } = this.cells;
    if (!id || !this.repeatedIds.has(id[row])) {
      this.previousKey = undefined;
      this.log.add(record);
      return;
    }
    const key = [id[row], idScope?.[row], record.arrival].join('\n');
    if (key !== this.previousKey) this.block++;
    this.previousKey = key;
    while (repeatedHeaders[this.part] < record.line) this.part++;
    const details = [record.parallelism, record.work, start?.[row]].join();
    const rows = this.held.get(key) ?? [];
    rows.push({ record, details, block: this.block, part: this.part });
    this.held.set(key, rows);
  }

  /** Hands over the records that were held back. */
  settle(): void {
    const groups = [...this.held.values()];
    const { tool, columns } = this.header;
    const isSacct = tool?.name === 'sacct';
    // sacct's own JobID numbers each task, but a table that was made from its output may not.
    const numbersTasks = isSacct && /^jobid/i.test(columns.id?.heading ?? '');
    const hasTasks =
      !numbersTasks &&
      groups.some((rows) => hasBlockOfTasks(rows) || (!isSacct && distinct(rows).length > 1));
    let alike = 0;
    for (const rows of groups) {
      const kept = hasTasks ? tasksOf(rows) : isSacct ? [longestOf(rows)] : distinct(rows);
      for (const { record } of kept) this.log.add(record);
      this.log.skip('duplicate', rows.length - kept.length);
      if (hasTasks) alike += kept.length - distinct(kept).length;
    }
    if (alike > 0) {
      this.log.notes.push(
        `Kept ${plural(alike, 'row')} with the number and times of another, as array tasks.`,
      );
    }
  }
}

/** Joining two exports, and then sorting them, puts at most two equal rows together. */
function hasBlockOfTasks(rows: Row[]): boolean {
  return groupBy(rows, ({ block, part }) => `${block}/${part}`).some(
    (block) => block.length > 2 || distinct(block).length > 1,
  );
}

/** Each kind of row, as often as one export has it. */
function tasksOf(rows: Row[]): Row[] {
  const blocks = groupBy(rows, ({ block }) => block);
  const isListedAgain =
    new Set(blocks.map((block) => block.map(({ details }) => details).join('\n'))).size === 1;
  const exportOf = ({ block, part }: Row): string => `${isListedAgain && block}/${part}`;
  return groupBy(rows, ({ details }) => details).flatMap((alike) =>
    groupBy(alike, exportOf).reduce((most, some) => (some.length > most.length ? some : most)),
  );
}

/** The job may still have been waiting or running when one of the exports was made. */
function longestOf(rows: Row[]): Row {
  return rows.reduce((longest, row) => (row.record.work > longest.record.work ? row : longest));
}

function distinct(rows: Row[]): Row[] {
  return groupBy(rows, ({ details }) => details).map(([first]) => first);
}
