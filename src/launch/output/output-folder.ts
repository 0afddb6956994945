import { accessSync, closeSync, constants, lstatSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileProblem, InputError, RunError } from '../../core/support/errors.js';
import { makeFolder } from '../../shell/files/make-folder.js';
import type { JobOutput, StreamName } from './job-output.js';

/** Gives each attempt the first free pair of names: `7.out` and `7.err`, then `7.2.out` and `7.2.err`. */
export class OutputFolder {
  private hasNotedEarlierFiles = false;

  constructor(
    private readonly folder: string,
    private readonly note: (text: string) => void,
  ) {
    makeFolder(folder);
    try {
      accessSync(folder, constants.W_OK);
    } catch (error) {
      throw new InputError(`${folder}: cannot hold the jobs' output: ${fileProblem(error)}`);
    }
  }

  open(line: number): JobOutput {
    const first = join(this.folder, String(line));
    const stem = writing(this.folder, () => {
      // A job may have removed it.
      makeFolder(this.folder);
      let name = first;
      for (let number = 2; isTaken(name); number++) name = `${first}.${number}`;
      return name;
    });
    if (stem !== first && !this.hasNotedEarlierFiles) {
      this.note(`a line's earlier output is kept, so its new files have a number, as in ${stem}.out`);
      this.hasNotedEarlierFiles = true;
    }
    return new OutputFiles({ stdout: `${stem}.out`, stderr: `${stem}.err` });
  }
}

class OutputFiles implements JobOutput {
  readonly errorFile: string;
  private readonly descriptors: Record<StreamName, number>;

  constructor(private readonly files: Record<StreamName, string>) {
    const create = (file: string): number => writing(file, () => openSync(file, 'ax'));
    this.errorFile = files.stderr;
    this.descriptors = { stdout: create(files.stdout), stderr: create(files.stderr) };
  }

  write(stream: StreamName, bytes: Uint8Array): void {
    writing(this.files[stream], () => writeFileSync(this.descriptors[stream], bytes));
  }

  /** A network file system may tell of a full disk only now. */
  async finish(): Promise<void> {
    try {
      writing(this.files.stdout, () => closeSync(this.descriptors.stdout));
    } finally {
      writing(this.files.stderr, () => closeSync(this.descriptors.stderr));
    }
  }
}

function isTaken(stem: string): boolean {
  return ['out', 'err'].some((ending) => lstatSync(`${stem}.${ending}`, { throwIfNoEntry: false }));
}

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new RunError(`${path}: cannot be written: ${fileProblem(error)}`);
  }
}
