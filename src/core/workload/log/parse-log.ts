import type { LogOptions } from '../../schema/log.js';
import { InputError } from '../../support/errors.js';
import { heapShortage } from '../../support/heap.js';
import type { Resources } from '../../support/resources.js';
import { plural } from '../../support/words.js';
import { SACCT_COMMAND } from './foreign-formats.js';
import type { JobLog } from './job-log.js';
import { type LogLine, type LogText, linesOf, loadLogText } from './log-text.js';
import { looksLikeSwf, readSwf, SWF_FIELD, SWF_FIELD_COUNT } from './swf.js';
import type { Header, HeaderRow } from './table/header.js';

/** Titles and comments may take this many lines before the header or the first record. */
const OPENING_LINES = 200;
/** Measured, with a margin. A table's text is held as well, until all of it has been seen. */
const HEAP_BYTES_A_LINE = { swf: 150, table: 250 };

/** Reads a job log, telling its format from the content unless the options give it. */
export async function parseLog(file: string, options: LogOptions, resources: Resources): Promise<JobLog> {
  const source = await loadLogText(file, resources);
  const header = options.format === 'swf' ? undefined : await tableHeader(source, options);
  const heapBytes = header
    ? source.lineCount * HEAP_BYTES_A_LINE.table + 3 * source.bytes.length
    : source.lineCount * HEAP_BYTES_A_LINE.swf;
  const shortage = heapShortage(heapBytes, resources);
  if (shortage)
    throw new InputError(`${file}: reading its ${plural(source.lineCount, 'line')} takes ${shortage}`);
  const read = await readerOf(source, header, options);
  await resources.pause();
  return resources.interruptibly(read);
}

async function readerOf(
  source: LogText,
  header: Header | undefined,
  options: LogOptions,
): Promise<() => JobLog> {
  if (!header) return () => readSwf(source);
  const { readTable } = await import('./table/read-table.js');
  return () => readTable(source, header, options);
}

/** Nothing if the log is SWF. */
async function tableHeader(source: LogText, { format, columns }: LogOptions): Promise<Header | undefined> {
  const opening = openingLines(source);
  const swfLine = format === 'csv' ? undefined : opening.findLast(({ text }) => looksLikeSwf(text));
  // A wide table of numbers, with tabs or spaces between them, can pass for SWF.
  const candidates = swfLine ? opening.filter(({ text }) => !text.includes(';')) : opening;
  if (swfLine && !candidates.some(({ text }) => /[a-z]/i.test(text))) return undefined;

  const { checkHeader, likeliestHeader, unknownHeader } = await import('./table/header.js');
  const header = likeliestHeader(candidates, columns);
  if (swfLine && !(header && contradictsSwf(header, swfLine))) return undefined;
  const row = header ?? unknownHeader(opening);
  if (!row) throw notALog(source.file, opening);
  return checkHeader(row, columns, source);
}

function notALog(file: string, [first]: LogLine[]): InputError {
  const place = `${file}:${first?.number ?? 1}`;
  if (first && /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[| ]|\|\d\d:\d\d:\d\d/.test(`${first.text} `)) {
    return new InputError(
      `${place}: this looks like sacct's output without its headings. Add a first line that names the columns, ` +
        `or export the jobs without --noheader:\n  ${SACCT_COMMAND}`,
    );
  }
  return new InputError(
    `${place}: not a job log; expected SWF (${SWF_FIELD_COUNT} numbers a line), or a table with headings for ` +
      'arrival, parallelism and work or run time. Other headings can be named in workload.traceOptions.columns',
  );
}

function openingLines(source: LogText): LogLine[] {
  const lines: LogLine[] = [];
  for (const line of linesOf(source)) {
    if (line.text.trim() !== '' && lines.push(line) === OPENING_LINES) break;
  }
  return lines;
}

/** Whether the headings put a column somewhere other than SWF has it. */
function contradictsSwf({ delimiter, headings, columns }: HeaderRow, record: LogLine): boolean {
  const { arrival, parallelism, work, runTime } = columns;
  // The words of a title, or of headings that hold spaces, do not line up with the fields.
  const linesUp = headings.length === record.text.trim().split(/\s+/).length;
  if (delimiter !== '\t' && !(linesUp && arrival && parallelism && (work || runTime))) return false;
  const swfPositions: number[] = [SWF_FIELD.allocated, SWF_FIELD.requested];
  return (
    work !== undefined ||
    (arrival !== undefined && arrival.index !== SWF_FIELD.submit) ||
    (runTime !== undefined && runTime.index !== SWF_FIELD.runTime) ||
    (parallelism !== undefined && !swfPositions.includes(parallelism.index))
  );
}
