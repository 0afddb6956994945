import { once } from 'node:events';
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { type OnReadOpts, Socket, type SocketConstructorOpts } from 'node:net';
import { STREAMS, type StreamName } from '../output/job-output.js';
import { cannotStartShell, Shell } from './shell.js';

/** The last stage of a pipeline has two pipes, as descriptors 3 and 4. It gives its id, and waits to be let go. */
const PIPELINE =
  'exec 5<&0; : | { exec 3<&0; : | { exec 4<&0; read id _ </proc/self/stat; echo $id; read _ <&5; }; }';
const TO_READ = constants.O_RDONLY | constants.O_NONBLOCK;

/** Every reader has done with it before the next read. */
const buffer = Buffer.allocUnsafe(1 << 16);

export type PipeWriter = (stream: StreamName, bytes: Uint8Array) => void;

/**
 * The pipes for the standard output and error of one job after another. A job may open /dev/stdout by name, which
 * would empty a file, and fail on the sockets that Node calls pipes. Node cannot make a true pipe, but it can open
 * a shell's through /proc.
 */
export class OutputPipes {
  /** How /proc names them. */
  readonly inodes: number[];
  private readers: Socket[] = [];
  private writers: number[] = [];
  private isClosed = false;

  /** `descriptors` are read ends that are never read. They keep the pipes between jobs. */
  private constructor(readonly descriptors: number[]) {
    this.inodes = descriptors.map((descriptor) => fstatSync(descriptor).ino);
  }

  static async make(): Promise<OutputPipes> {
    const maker = new Shell();
    try {
      maker.send(PIPELINE);
      const [id] = await Promise.race([once(maker.answers, 'data'), maker.ended.then(() => [])]);
      if (id === undefined) throw cannotStartShell();
      return new OutputPipes([3, 4].map((end) => openSync(`/proc/${Number(id)}/fd/${end}`, TO_READ)));
    } finally {
      await maker.close();
    }
  }

  /** Settles once `expectEnd` has been called, and the last process that could write has closed the pipes. */
  read(write: PipeWriter): Promise<unknown> {
    const paths = this.descriptors.map((descriptor) => `/proc/self/fd/${descriptor}`);
    // Until the job has opened a pipe, it would seem to be at its end if nobody could write to it.
    for (const path of paths) this.writers.push(openSync(path, constants.O_WRONLY));
    this.readers = [];
    for (const [index, stream] of STREAMS.entries()) {
      const callback = (count: number): boolean => {
        write(stream, buffer.subarray(0, count));
        return true;
      };
      const options: SocketConstructorOpts & { onread: OnReadOpts } = {
        fd: openSync(paths[index], TO_READ),
        writable: false,
        onread: { buffer, callback },
      };
      this.readers.push(new Socket(options));
    }
    return Promise.all(this.readers.map((reader) => once(reader, 'close')));
  }

  expectEnd(): void {
    for (const writer of this.writers.splice(0)) closeSync(writer);
  }

  /** Ends the reading, whoever may still write. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.expectEnd();
    for (const reader of this.readers) reader.destroy();
    for (const descriptor of this.descriptors) closeSync(descriptor);
  }
}
