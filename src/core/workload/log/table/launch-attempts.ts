import type { LogText } from '../log-text.js';
import type { Header } from './header.js';
import { forEachRow } from './rows.js';

interface Failure {
  /** Its line in the log. */
  row: number;
  end: number;
  /** The furthest line of the job list that had run by then. */
  furthestLine: number;
}

/**
 * In a log of `numapool launch`, the lines of the failed attempts that a retry or a resumed launch followed. The list
 * may have been edited before it was resumed, so a job may come back on another line. Within one launch, though,
 * two lines with the same text are two jobs.
 */
export function earlierAttempts(source: LogText, header: Header): Set<number> {
  const earlier = new Set<number>();
  const columns = ['digest', 'line', 'exit_status', 'arrival', 'end'].map((name) =>
    header.headings.indexOf(name),
  );
  if (columns.slice(0, 3).includes(-1)) return earlier;
  /** Those that nothing has followed yet, by digest and then by line, oldest first. */
  const failuresByDigest = new Map<string, Map<number, Failure>>();
  const ends = new Set<number>();
  let furthestLine = 0;
  forEachRow(source, header, (cells, row) => {
    const digest = cells[columns[0]];
    const [line, status, arrival, end] = columns.slice(1).map((column) => Number(cells[column]));
    if (!(line > 0)) return;
    // A resumed launch's clock starts at the last end. In one launch from a pipe, later arrivals have later lines.
    const isOfLaterLaunch = (failure: Failure): boolean =>
      arrival >= failure.end && (ends.has(arrival) || line <= failure.furthestLine);
    const failures = failuresByDigest.get(digest) ?? new Map<number, Failure>();
    const [oldest] = failures;
    const formerLine = !failures.has(line) && oldest && isOfLaterLaunch(oldest[1]) ? oldest[0] : line;
    const followed = failures.get(formerLine);
    if (followed) earlier.add(followed.row);
    failures.delete(formerLine);

    furthestLine = Math.max(furthestLine, line);
    if (status !== 0) failuresByDigest.set(digest, failures.set(line, { row, end, furthestLine }));
    if (failuresByDigest.size > 0) ends.add(end);
  });
  return earlier;
}
