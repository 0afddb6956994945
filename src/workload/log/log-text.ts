/** A job log is kept as UTF-8 bytes and decoded a line at a time, since logs are large. */
import { gunzipSync } from 'node:zlib';
import { codeOf, InputError, messageOf } from '../../support/errors.js';
import { decodeText, detectEncoding, readBytes } from '../../support/read-text.js';
import { formatNumber } from '../../support/words.js';
import { refuseBinaryFormats, refuseTextFormats, startsWith } from './foreign-formats.js';

const MAX_MEBIBYTES = 256;
const MAX_BYTES = MAX_MEBIBYTES * 2 ** 20;
const MAX_LINES = 5_000_000;
export const MAX_LINE_BYTES = 2 ** 20;
const NEWLINE = 0x0a;

export interface LogText {
  file: string;
  bytes: Buffer;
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

export async function loadLogText(file: string): Promise<LogText> {
  const stored = await readBytes(file, MAX_BYTES);
  const bytes = startsWith(stored, '1f8b') ? unpack(stored, file) : stored;
  refuseBinaryFormats(bytes, file);
  const encoding = detectEncoding(bytes);
  const isPlain = encoding === 'utf-8' && bytes.includes(NEWLINE) && !bytes.includes(0);
  const utf8 = isPlain ? bytes : Buffer.from(decodeText(bytes, file));
  refuseTextFormats(utf8, file);
  return { file, bytes: utf8, lineCount: countLines(utf8, file), encoding };
}

/** All the lines, or those after a given one. */
export function* linesOf({ bytes }: LogText, after?: LogLine): Generator<LogLine> {
  for (let start = after?.end ?? 0, number = (after?.number ?? 0) + 1; start < bytes.length; number++) {
    const end = lineEnd(bytes, start);
    yield { text: bytes.toString('utf8', start, end).replace(/^\uFEFF+|\r?\n$/g, ''), number, end };
    start = end;
  }
}

function lineEnd(bytes: Buffer, start: number): number {
  return bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
}

function unpack(packed: Buffer, file: string): Buffer {
  try {
    return gunzipSync(packed, { maxOutputLength: MAX_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    throw new InputError(
      codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
        ? `${file}: unpacks to more than the limit of ${MAX_MEBIBYTES} MiB`
        : `${file}: a damaged gzip file: ${messageOf(error)}`,
    );
  }
}

/** Counting is much quicker than parsing, so a log past the limits is refused before any work is spent on it. */
function countLines(bytes: Buffer, file: string): number {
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
