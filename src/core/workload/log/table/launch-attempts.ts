import type { LogText } from '../log-text.js';
import type { Header } from './header.js';
import { forEachRow } from './rows.js';

/** In a log of `numapool launch`, the lines of the failed attempts that a retry or a resumed launch followed. */
export function earlierAttempts(source: LogText, header: Header): Set<number> {
  const earlier = new Set<number>();
  const columns = ['line', 'digest', 'exit_status'].map((heading) => header.headings.indexOf(heading));
  if (columns.includes(-1)) return earlier;
  const lastFailure = new Map<string, number>();
  forEachRow(source, header, (row, line) => {
    const [jobLine, digest, status] = columns.map((column) => row[column]);
    if (!(Number(jobLine) > 0)) return;
    const job = `${jobLine} ${digest}`;
    const failure = lastFailure.get(job);
    if (failure !== undefined) earlier.add(failure);
    if (Number(status) === 0) lastFailure.delete(job);
    else lastFailure.set(job, line);
  });
  return earlier;
}
