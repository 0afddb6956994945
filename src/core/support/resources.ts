import { decodeText } from './decode-text.js';
import { InputError } from './errors.js';
import { formatNumber } from './words.js';

/** What a reader needs of the computer. It is the lower part of `Platform`. */
export interface Resources {
  /** A file's first bytes, or all of a shorter one. Rejects with an InputError that says why it cannot be read. */
  readStart(file: string, count: number): Promise<Uint8Array>;
  /** Something that compares equal for as long as the file stays the same. */
  versionOf(file: string): Promise<unknown>;
  /** Rejects with a RangeError past the limit, and with zlib's words for damaged data. */
  gunzip(packed: Uint8Array, maxBytes: number): Promise<Uint8Array>;
  /** Infinity where it is not known. */
  heapBytes(): number;
  /** What the process may still map, where that is limited. */
  addressSpaceBytes?(): number;
  /** Lets the event loop turn, and rejects if the user has asked to stop. */
  pause(): Promise<void>;
  /** Runs long synchronous work so that the user can break it off. Only a pause just before it sees earlier requests. */
  interruptibly<Result>(work: () => Result): Result;
}

/** Reads a whole file, but gives up as soon as it passes the limit: pipes and devices have no size to ask for. */
export async function readBytes(file: string, maxBytes: number, resources: Resources): Promise<Uint8Array> {
  return withinLimit(await resources.readStart(file, maxBytes + 1), maxBytes, file);
}

export function withinLimit(bytes: Uint8Array, maxBytes: number, file: string): Uint8Array {
  if (bytes.length <= maxBytes) return bytes;
  throw new InputError(`${file}: larger than the limit of ${formatNumber(maxBytes / 2 ** 20)} MiB`);
}

export async function readText(file: string, maxBytes: number, resources: Resources): Promise<string> {
  return decodeText(await readBytes(file, maxBytes, resources), file);
}
