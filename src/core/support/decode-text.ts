/** The one place where the bytes of a user's file become text. */
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import isutf8 from 'isutf8';
import { InputError } from './errors.js';

/** The package's types put the function under `default`, where it is not. */
const isUtf8 = isutf8 as unknown as typeof isutf8.default;

/** For text that is not Unicode. Nothing in a file says which code page it is in. */
export const GUESSED_ENCODING = 'windows-1252';

/** UTF-16 needs no mark, since the first letter has a zero byte. */
const BY_ZERO_BYTE = ['utf-16be', 'utf-16le'];

/** Files with no byte-order mark have always been read in each of these, so no one default would do. */
export function encodingOf(bytes: Uint8Array): string {
  return (
    getBOMEncoding(bytes) ??
    BY_ZERO_BYTE[bytes.subarray(0, 2).indexOf(0)] ??
    (isUtf8(bytes) ? 'utf-8' : GUESSED_ENCODING)
  );
}

/** Text with plain newlines and no byte-order mark, however the file was saved. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = legacyHookDecode(bytes, encodingOf(bytes));
  if (text.includes('\0')) throw new InputError(`${file}: not a text file in UTF-8, UTF-16 or Windows-1252`);
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** Text as it arrives. It must be Unicode, since a code page would show only after some of it had been used. */
export async function* decodeStream(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk.subarray(0, 2)).replace(GUESSED_ENCODING, 'utf-8'));
    yield decoder.decode(chunk, { stream: true });
  }
  yield decoder?.decode() ?? '';
}
