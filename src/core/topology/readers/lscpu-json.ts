/** Rewrites the output of `lscpu --json` as the text that lscpu prints without that option. */
import { InputError, messageOf } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import type { Line } from './lines.js';

const LIST = /"(lscpu|cpus)" ?: ?\[/;
const MAX_DEPTH = 10;

type Entry = Record<string, unknown>;

/** Lines that are not part of such JSON stay as they are, so that one file can hold several outputs. */
export function withoutLscpuJson(lines: Line[]): Line[] {
  const listAt = lines.findIndex(({ text }) => LIST.test(text));
  if (listAt < 0) return lines;
  const start = lines.findLastIndex(({ text }, index) => index <= listAt && text.startsWith('{'));
  if (start < 0) return lines;
  const end = endOfObject(lines, start);
  const { place } = lines[start];
  const { lscpu, cpus } = parse(lines.slice(start, end), place);
  const rewritten = [...summaryOf(entriesOf(lscpu), 0), ...tableOf(entriesOf(cpus))];
  return [...lines.slice(0, start), ...rewritten.map((text) => ({ text, place })), ...lines.slice(end)];
}

function endOfObject(lines: Line[], start: number): number {
  let depth = 0;
  let end = start;
  do {
    const { text } = lines[end++];
    depth += text.split('{').length - text.split('}').length;
  } while (depth > 0 && end < lines.length);
  return end;
}

function parse(lines: Line[], place: string): Entry {
  try {
    return JSON.parse(lines.map(({ text }) => text).join('\n'));
  } catch (error) {
    const cause = printable(messageOf(error).slice(0, 200)).replaceAll('\n', ' ');
    throw new InputError(`${place}: the JSON of lscpu that starts here is broken: ${cause}`);
  }
}

function entriesOf(list: unknown): Entry[] {
  return Array.isArray(list) ? list.filter((entry) => typeof entry === 'object' && entry !== null) : [];
}

function textOf(value: unknown): string {
  return typeof value === 'object' || value === undefined ? '' : String(value).trim();
}

/** On a terminal, or with `--hierarchic`, fields have children. */
function summaryOf(fields: Entry[], depth: number): string[] {
  return fields.flatMap(({ field, data, children }) => [
    `${textOf(field).replace(/[:：]$/, '')}: ${textOf(data)}`,
    ...(depth < MAX_DEPTH ? summaryOf(entriesOf(children), depth + 1) : []),
  ]);
}

function tableOf(cpus: Entry[]): string[] {
  const headings = Object.keys(cpus[0] ?? {});
  const rows = cpus.map((cpu) =>
    headings.map((heading) => textOf(cpu[heading]).replace(/[ ,]/g, '_') || '-'),
  );
  return [headings, ...rows].map((cells) => cells.join(' '));
}
