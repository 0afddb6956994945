/** sacct lists job 17 and also its steps, 17.batch, 17.extern and 17.0, whose time the job's row already holds. */
import { type LogText, lineWith } from '../log-text.js';
import { isOneOf } from './columns.js';
import type { Header } from './header.js';
import { FREE_TEXT } from './headings.js';
import { SPACES, splitLine } from './split-line.js';

type Column = string[] | undefined;
type RowTest = (row: number) => boolean;

/** Fixed-width output ends a value that it has cut short with a plus sign. */
const NAMED_STEP = /^\d[\d_+]*\.(batch|extern|interactive|[a-z]*\+)$/;
const NUMBERED_STEP = /^\d[\d_+]*\.\d[\d+]*$/;
const STEP_NAME = /^(batch|extern)$/;

/** A cell such as 17.batch gives away Slurm's job numbers, whatever their column has been renamed to. */
export function withStepNumbers(header: Header, source: LogText): Header {
  const { columns, headings, delimiter, line } = header;
  if (/job.?id/i.test(columns.id?.heading ?? '')) return header;
  for (const suffix of ['.extern', '.batch']) {
    const text = lineWith(source, suffix, line);
    if (text === undefined) continue;
    const row = splitLine(text, delimiter);
    const index = headings.findIndex(
      (heading, column) => NAMED_STEP.test(row[column] ?? '') && !isOneOf(heading, FREE_TEXT),
    );
    // Between spaces, an empty cell shifts the rest, so only the first position is certain.
    if (index === 0 || (index > 0 && delimiter !== SPACES)) {
      return { ...header, columns: { ...columns, id: { index, heading: headings[index] } } };
    }
  }
  return header;
}

/** Tells which rows are steps, in whatever order they come. */
export function stepTest(
  { id, name, owner }: { id?: Column; name?: Column; owner?: Column },
  isSacct: boolean,
): RowTest {
  const byHints = testByHints(name, owner, isSacct);
  if (!id) return byHints;
  const byId = testById(id);
  return (row) => byId(row) || (id[row].endsWith('+') && byHints(row));
}

/** A dot alone proves nothing: PBS numbers a job 17.server, and HTCondor 17.0. */
function testById(ids: string[]): RowTest {
  if (!ids.some((id) => id.includes('.'))) return () => false;
  const jobs = new Set(ids.filter((id) => !id.includes('.')));
  const isSurelyStep = (id: string): boolean =>
    id.indexOf('.') > 0 && (NAMED_STEP.test(id) || jobs.has(id.slice(0, id.indexOf('.'))));
  const hasSteps = ids.some(isSurelyStep);
  return (row) => hasSteps && (isSurelyStep(ids[row]) || NUMBERED_STEP.test(ids[row]));
}

/** A step has no user, partition or time limit. Failing those, only the steps that Slurm names can be told. */
function testByHints(names: Column, owners: Column, isSacct: boolean): RowTest {
  const hasStepName: RowTest = (row) => STEP_NAME.test(names?.[row] ?? '');
  if (owners?.some(Boolean)) {
    const hasSteps = isSacct || owners.some((owner, row) => owner === '' && hasStepName(row));
    return (row) => hasSteps && owners[row] === '';
  }
  return isSacct || names?.includes('extern') ? hasStepName : () => false;
}
