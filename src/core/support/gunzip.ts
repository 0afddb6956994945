import { Inflate, Z_BUF_ERROR } from 'pako';

const LEAST_CHUNK_BYTES = 2 ** 20;

/** A port of Node's zlib. Not `DecompressionStream`, which in browsers refuses gzip files that were joined with `cat`. */
export function gunzip(packed: Uint8Array, maxBytes: number): Uint8Array {
  // The last four bytes state the size. Where they are right there is one chunk, and nothing is copied.
  const statedSize = packed.subarray(-4).reduceRight((size, byte) => 256 * size + byte, 0);
  const inflate = new Inflate({ chunkSize: Math.max(LEAST_CHUNK_BYTES, Math.min(statedSize, maxBytes) + 1) });
  const chunks: Uint8Array[] = [];
  let size = 0;
  inflate.onData = (chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw new RangeError('too large');
    chunks.push(chunk);
  };
  if (!inflate.push(packed, true)) {
    throw new Error(inflate.err === Z_BUF_ERROR ? 'unexpected end of file' : inflate.msg);
  }
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
