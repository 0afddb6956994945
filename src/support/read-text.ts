import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { fileProblem, InputError } from './errors.js';
import { formatNumber } from './words.js';

/** For text that is not Unicode. Nothing in a file says which code page it is in. */
export const GUESSED_ENCODING = 'windows-1252';

/** Reads a whole file, but gives up as soon as it passes the limit: pipes and devices have no size to ask for. */
export async function readBytes(file: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(file, { end: maxBytes, highWaterMark: 1 << 20 })) {
      chunks.push(chunk);
    }
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${fileProblem(error)}`);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > maxBytes) {
    throw new InputError(`${file}: larger than the limit of ${formatNumber(maxBytes / 2 ** 20)} MiB`);
  }
  return bytes;
}

/** The encoding that a byte-order mark names, or else the one that the bytes fit. */
export function detectEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : GUESSED_ENCODING;
}

/** Text with plain newlines and no byte-order mark, however the file was saved. */
export function decodeText(bytes: Uint8Array, file: string): string {
  // Without `stream`, some Node 20 and 22 releases decode Windows-1252 as Latin-1.
  const decoder = new TextDecoder(detectEncoding(bytes));
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (text.includes('\0')) throw new InputError(`${file}: not a text file in UTF-8, UTF-16 or Windows-1252`);
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

export async function readText(file: string, maxBytes: number): Promise<string> {
  return decodeText(await readBytes(file, maxBytes), file);
}
