import type { JobRecord } from '../core/statistics/result.js';
import type { OutputFile } from '../shell/files/output-file.js';
import { type Cell, csvLines } from './csv.js';

const COLUMNS = [
  'job',
  'arrival',
  'desired',
  'actual',
  'home',
  'pools',
  'finish',
  'response',
  'work',
  'coordination',
  'messages',
  'className',
  'replication',
  'moved',
  'init',
  'para',
  'final',
  'poolList',
] as const satisfies (keyof JobRecord)[];

const ROWS_AT_ONCE = 1000;

/** Streams a row for each measured job. */
export class JobsCsv {
  private rows: Cell[][] = [COLUMNS.map((column) => (column === 'className' ? 'class' : column))];

  constructor(private readonly file: OutputFile) {}

  add(job: JobRecord): void {
    const row = COLUMNS.map((column) => (column === 'poolList' ? job.poolList.join(' ') : job[column]));
    if (this.rows.push(row) >= ROWS_AT_ONCE) this.flush();
  }

  flush(): void {
    this.file.write(csvLines(this.rows));
    this.rows = [];
  }
}
