import { InputError } from './errors.js';

/** For text that is not Unicode. Nothing in a file says which code page it is in. */
export const GUESSED_ENCODING = 'windows-1252';

const CHUNK_BYTES = 2 ** 16;

/** A chunk at a time, so that a large log is never held as one string. */
function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const continuesLetter = (at: number): boolean => (bytes[at] & 0xc0) === 0x80;
  try {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = start + CHUNK_BYTES;
      while (continuesLetter(end)) end++;
      decoder.decode(bytes.subarray(start, end));
    }
    return true;
  } catch {
    return false;
  }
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
