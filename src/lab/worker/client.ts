import type { Files, LabInput, ScenarioText } from '../scenario/input.js';
import type { Call, Reply, Results, Service } from './protocol.js';

/** The page's end of a worker. */
export class WorkerClient {
  private readonly worker: Worker;
  private readonly pending: { resolve(value: never): void; reject(error: Error): void }[] = [];
  private heldFiles: Files | undefined;

  constructor(url: string, onResults?: (results: Results) => void) {
    this.worker = new Worker(url);
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('results' in data) onResults?.(data.results);
      else if ('error' in data) this.pending.shift()?.reject(new Error(data.error));
      else this.pending.shift()?.resolve(data.value as never);
    };
    this.worker.onerror = ({ message = 'the simulator could not be started' }) => {
      for (const { reject } of this.pending.splice(0)) reject(new Error(message));
    };
  }

  call<Method extends keyof Service>(
    method: Method,
    ...args: Parameters<Service[Method]>
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    this.worker.postMessage({ method, args } satisfies Call);
    return new Promise((resolve, reject) => this.pending.push({ resolve, reject }));
  }

  /** Gives the worker an input's files if it lacks them, and returns the rest. */
  handOver({ file, text, files }: LabInput): ScenarioText {
    if (files !== this.heldFiles) this.call('hold', files);
    this.heldFiles = files;
    return { file, text };
  }

  /** Calls that have not been answered never will be. */
  terminate(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }
}
