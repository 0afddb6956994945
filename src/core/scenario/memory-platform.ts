import { sha256 } from '@noble/hashes/sha2.js';
import { InputError, SettingError } from '../support/errors.js';
import type { Platform } from './platform.js';

/**
 * A platform that needs no computer, as in a browser. It holds its files by their names alone, since a file that
 * is dropped on a page has no folder.
 */
export function memoryPlatform(files: ReadonlyMap<string, string | Uint8Array>): Platform {
  return {
    async readStart(file, count) {
      const content = files.get(file);
      if (content === undefined) throw new InputError(`${file}: cannot be read: no such file or folder`);
      return (typeof content === 'string' ? new TextEncoder().encode(content) : content).subarray(0, count);
    },
    versionOf: async (file) => files.get(file),
    gunzip: async (packed, maxBytes) => (await import('../support/gunzip.js')).gunzip(packed, maxBytes),
    resolve: (_folder, path) => path.replace(/^.*[/\\]/s, ''),
    heapBytes: () => Infinity,
    interruptibly: (work) => work(),
    pause: () => new Promise((resolve) => setTimeout(resolve)),
    async describeHost() {
      throw new SettingError(
        'system.topology',
        'this computer cannot be examined from here; name a file that describes it',
      );
    },
    sha256: () => sha256.create(),
    cores: () => 1,
    async startWorkers() {
      throw new InputError('engine: there are no worker threads here; choose inline or sequential');
    },
  };
}
