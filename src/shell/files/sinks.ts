/** Where an output's bytes go: straight to a stream, or to a draft that then takes a file's place. */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from '../../core/support/errors.js';
import { interruptibly } from '../interruptibly.js';
import { destinationOf, isNodesOwn } from './destination.js';

const RETRY_MILLISECONDS = 2;
const COPY_BYTES = 1 << 20;

export interface Sink {
  write(text: string): void;
  commit(): void;
  close(): void;
}

export function openSink(name: string): Sink {
  const destination = destinationOf(name);
  if (destination.kind === 'file') return new Draft(destination.path, destination.existing);
  if (destination.kind === 'descriptor') {
    // Opening the name again would fail for a socket, and would not share the stream's place in a file.
    const { descriptor } = destination;
    if (isNodesOwn(descriptor)) throw Object.assign(new Error(), { code: 'EBADF' });
    writeSync(descriptor, '');
    return streamSink(descriptor, () => {});
  }
  const open = (): number => openSync(name, constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK);
  // A named pipe cannot be opened until it has a reader.
  const descriptor = destination.isPipe ? retryingOn('ENXIO', open) : open();
  return streamSink(descriptor, () => closeSync(descriptor));
}

function streamSink(descriptor: number, close: () => void): Sink {
  return { write: (text) => writeFully(descriptor, Buffer.from(text)), commit: () => {}, close };
}

/** Writes to a stream at once, and waits for as long as it is full. */
export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    done += retryingOn('EAGAIN', () => writeSync(descriptor, bytes, done));
  }
}

/** Waits for a reader in a way that Ctrl-C can end, which a blocking call would not allow. */
function retryingOn(code: string, action: () => number): number {
  const attempt = (): number | undefined => {
    try {
      return action();
    } catch (error) {
      if (codeOf(error) !== code) throw error;
    }
  };
  const keepTrying = (): number => {
    const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
    for (;;) {
      const result = attempt();
      if (result !== undefined) return result;
      Atomics.wait(neverSignalled, 0, 0, RETRY_MILLISECONDS);
    }
  };
  return attempt() ?? interruptibly(keepTrying);
}

class Draft implements Sink {
  private path: string;
  private readonly descriptor: number;
  /** Renaming is atomic, but would part a file from its other names, or from an owner that cannot be set. */
  private canRename = true;

  constructor(
    private readonly target: string,
    private readonly existing?: Stats,
  ) {
    const ending = `${crypto.randomUUID().slice(0, 8)}.partial`;
    this.path = `${target}.${ending}`;
    const open = (): number => openSync(this.path, 'wx+', existing ? 0o600 : 0o666);
    try {
      this.descriptor = open();
    } catch (error) {
      // A file may be writable in a folder that is not.
      if (!existing || codeOf(error) === 'ENOSPC') throw error;
      accessSync(target, constants.W_OK);
      this.path = join(tmpdir(), `numapool.${ending}`);
      this.descriptor = open();
      this.canRename = false;
    }
  }

  write(text: string): void {
    writeFileSync(this.descriptor, text);
  }

  commit(): void {
    if (!this.existing) this.rename();
    else if (!(this.canRename && this.existing.nlink === 1 && this.replace(this.existing))) this.copy();
  }

  close(): void {
    closeSync(this.descriptor);
    rmSync(this.path, { force: true });
  }

  private rename(): void {
    fsyncSync(this.descriptor);
    renameSync(this.path, this.target);
  }

  /** Fails for another user's file, and for one that is mounted into a container. */
  private replace({ uid, gid, mode }: Stats): boolean {
    try {
      fchownSync(this.descriptor, uid, gid);
      fchmodSync(this.descriptor, mode);
      this.rename();
      return true;
    } catch (error) {
      if (['ENOSPC', 'EDQUOT', 'EIO'].includes(codeOf(error) ?? '')) throw error;
      return false;
    }
  }

  private copy(): void {
    const target = openSync(this.target, 'w');
    try {
      const chunk = Buffer.alloc(COPY_BYTES);
      for (let position = 0, count = 1; count > 0; position += count) {
        count = readSync(this.descriptor, chunk, { position });
        writeFileSync(target, chunk.subarray(0, count));
      }
      fsyncSync(target);
    } finally {
      closeSync(target);
    }
  }
}
