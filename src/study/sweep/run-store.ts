import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../core/support/errors.js';
import { makeFolder } from '../../shell/files/make-folder.js';
import { writeAtomically } from '../../shell/files/output-file.js';
import { digestOf } from './identity.js';
import type { PointAddress } from './point-index.js';
import { REVISION } from './revisions.js';
import type { FinishedRun } from './types.js';

export interface RunAddress extends PointAddress {
  replication: number;
}

export interface StoredRun {
  run: FinishedRun;
  /** The revision of the model that made it. */
  revision: number;
}

/**
 * A study's finished runs, one to a file. A run's bytes are the same whoever makes it and each file appears
 * whole, so several processes can share a store without a lock.
 */
export class RunStore {
  readonly runsFolder: string;

  constructor(readonly folder: string) {
    this.runsFolder = join(folder, 'runs');
    makeFolder(this.runsFolder);
  }

  /** Undefined if the run is missing, damaged or of another point. */
  load(address: RunAddress): StoredRun | undefined {
    try {
      const { checksum, run, revision = 1 } = JSON.parse(readFileSync(this.fileOf(address), 'utf8'));
      const isSound = run.replication === address.replication && checksum === checksumOf(address, run);
      return isSound ? { run, revision } : undefined;
    } catch {
      return undefined;
    }
  }

  /** The runs that have a file, sound or not. One listing costs a network file system less than many looks. */
  withFiles<Run extends RunAddress>(runs: Run[]): Run[] {
    const names = new Set(readdirSync(this.runsFolder));
    return runs.filter((run) => names.has(nameOf(run)));
  }

  save(address: RunAddress, run: FinishedRun): void {
    const text = `${JSON.stringify({ checksum: checksumOf(address, run), revision: REVISION, run })}\n`;
    try {
      writeAtomically(this.fileOf(address), text);
    } catch (error) {
      throw new RunError(
        `${(error as Error).message}. Finished runs are kept, and the same command resumes.`,
      );
    }
  }

  /** Moves a run out of use, to `superseded/`. */
  supersede(address: RunAddress, stored: StoredRun): void {
    const folder = join(this.folder, 'superseded', `revision-${stored.revision}`);
    makeFolder(folder);
    writeAtomically(join(folder, nameOf(address)), `${JSON.stringify(stored)}\n`);
    rmSync(this.fileOf(address), { force: true });
  }

  private fileOf(address: RunAddress): string {
    return join(this.runsFolder, nameOf(address));
  }
}

function nameOf({ point, replication }: RunAddress): string {
  return `${point}-${replication}.json`;
}

function checksumOf({ identity, point }: RunAddress, run: FinishedRun): string {
  return digestOf([identity, point, run]);
}
