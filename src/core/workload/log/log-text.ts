/** A job log is kept as UTF-8 bytes and decoded a line at a time, since logs are large. */

import { decodeText, encodingOf } from '../../support/decode-text.js';
import { InputError, messageOf } from '../../support/errors.js';
import { type Resources, readBytes } from '../../support/resources.js';
import { formatNumber } from '../../support/words.js';
import { refuseBinaryFormats, refuseTextFormats, startsWith } from './foreign-formats.js';

const MAX_BYTES = 256 * 2 ** 20;
const MAX_LINES = 5_000_000;
export const MAX_LINE_BYTES = 2 ** 20;
const NEWLINE = 0x0a;
const RETURN = 0x0d;
const decoder = new TextDecoder();

export interface LogText {
  file: string;
  bytes: Uint8Array;
  lineCount: number;
  /** What the file was saved in. */
  encoding: string;
}

export interface LogLine {
  /** Without its line ending, but not trimmed: a leading tab is an empty cell. */
  text: string;
  number: number;
  /** Where the next line starts in the bytes. */
  end: number;
}

export async function loadLogText(file: string, resources: Resources): Promise<LogText> {
  const stored = await readBytes(file, MAX_BYTES, resources);
  const bytes = startsWith(stored, '1f8b') ? await unpack(stored, file, resources) : stored;
  refuseBinaryFormats(bytes, file);
  const encoding = encodingOf(bytes);
  const isPlain = encoding === 'utf-8' && bytes.includes(NEWLINE) && !bytes.includes(0);
  const utf8 = isPlain ? bytes : new TextEncoder().encode(decodeText(bytes, file));
  refuseTextFormats(utf8, file);
  return { file, bytes: utf8, lineCount: countLines(utf8, file), encoding };
}

/** All the lines, or those after a given one. */
export function* linesOf({ bytes }: LogText, after?: LogLine): Generator<LogLine> {
  for (let start = after?.end ?? 0, number = (after?.number ?? 0) + 1; start < bytes.length; number++) {
    const end = lineEnd(bytes, start);
    yield { text: textOf(bytes, start, end), number, end };
    start = end;
  }
}

/** The first line after the given one that has some ASCII text in it. */
export function lineWith({ bytes }: LogText, text: string, after: LogLine): string | undefined {
  const wanted = new TextEncoder().encode(text);
  const last = wanted.length - 1;
  for (
    let at = bytes.indexOf(wanted[last], after.end + last);
    at >= 0;
    at = bytes.indexOf(wanted[last], at + 1)
  ) {
    if (!wanted.every((byte, index) => bytes[at - last + index] === byte)) continue;
    return textOf(bytes, bytes.lastIndexOf(NEWLINE, at) + 1, lineEnd(bytes, at));
  }
  return undefined;
}

/** Files that were joined can have byte-order marks on any line. */
function textOf(bytes: Uint8Array, start: number, end: number): string {
  const ending = bytes[end - 1] !== NEWLINE ? 0 : bytes[end - 2] === RETURN ? 2 : 1;
  const text = decoder.decode(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - ending - start));
  return text.startsWith('\uFEFF') ? text.replace(/^\uFEFF+/, '') : text;
}

function lineEnd(bytes: Uint8Array, start: number): number {
  return bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
}

function unpack(packed: Uint8Array, file: string, resources: Resources): Promise<Uint8Array> {
  return resources.gunzip(packed, MAX_BYTES).catch((error) => {
    throw new InputError(
      error instanceof RangeError
        ? `${file}: unpacks to more than the limit of ${MAX_BYTES / 2 ** 20} MiB`
        : `${file}: a damaged gzip file: ${messageOf(error)}`,
    );
  });
}

/** Counting is much quicker than parsing, so a log past the limits is refused before any work is spent on it. */
function countLines(bytes: Uint8Array, file: string): number {
  let number = 0;
  for (let start = 0; start < bytes.length; ) {
    number++;
    const end = lineEnd(bytes, start);
    if (number > MAX_LINES) {
      throw new InputError(`${file}:${number}: more lines than the limit of ${formatNumber(MAX_LINES)}`);
    }
    if (end - start > MAX_LINE_BYTES) {
      throw new InputError(
        `${file}:${number}: a line longer than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`,
      );
    }
    start = end;
  }
  return number;
}
