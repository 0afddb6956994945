import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Platform } from '../core/scenario/platform.js';
import { fileProblem, InputError } from '../core/support/errors.js';
import { interruptibly, receiveSignals } from './interruptibly.js';
import { addressSpaceBytes, heapBytes } from './memory-limits.js';

export const nodePlatform: Platform = {
  async readStart(file, count) {
    const chunks: Buffer[] = [];
    try {
      for await (const chunk of createReadStream(file, { end: count - 1, highWaterMark: 1 << 20 })) {
        chunks.push(chunk);
      }
    } catch (error) {
      throw new InputError(`${file}: cannot be read: ${fileProblem(error)}`);
    }
    return Buffer.concat(chunks);
  },
  async versionOf(file) {
    // A file that cannot be examined cannot be read either, and reading it says why.
    const stats = await stat(file).catch(() => undefined);
    return stats && `${stats.size}/${stats.mtimeMs}`;
  },
  // The portable one would add a tenth to the time that a log takes to read.
  gunzip: async (packed, maxOutputLength) =>
    (await import('node:zlib')).gunzipSync(packed, { maxOutputLength, chunkSize: 2 ** 20 }),
  resolve,
  heapBytes,
  addressSpaceBytes,
  interruptibly,
  pause: receiveSignals,
  describeHost: async () => (await import('./host.js')).describeHost(),
  sha256: () => createHash('sha256'),
  cores: availableParallelism,
  startWorkers: async (count) => new (await import('./threads/thread-engine.js')).ThreadEngine(count),
};
