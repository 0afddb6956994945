export const STREAMS = ['stdout', 'stderr'] as const;
export type StreamName = (typeof STREAMS)[number];

/** Takes a piece of output. The bytes are overwritten once the promise has settled. */
export type OutputSink = (stream: StreamName, bytes: Uint8Array) => Promise<void>;

/** Where one attempt's output goes while it runs. Each method throws a RunError if some of it is lost. */
export interface JobOutput {
  /** The file that has the standard error, if it is kept. */
  readonly errorFile?: string;
  write(stream: StreamName, bytes: Uint8Array): void;
  /** Hands over what was held back, and closes the files. */
  finish(sink: OutputSink): Promise<void>;
}
