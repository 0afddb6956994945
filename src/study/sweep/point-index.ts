import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../core/support/errors.js';
import { makeFolder } from '../../shell/files/make-folder.js';
import { currentValues, digestOf, type RunInputs } from './identity.js';
import { createOnce, entriesOf } from './study-folder.js';

export interface StoredPoint extends RunInputs {
  /** What the checksums of its runs cover, where that is not the stored point itself. */
  identity?: string;
}

/** A point's number in its folder, and the identity that ties the runs under that number to its inputs. */
export interface PointAddress {
  point: number;
  identity: string;
}

/**
 * Every point that a folder has ever had, one to a file in `points/`. A point keeps its number however the
 * grid changes. A file is never replaced, so several processes can add points without a lock.
 */
export class PointIndex {
  readonly pointsFolder: string;
  /** The inputs of each point, as `currentValues` gives them. */
  readonly values: Map<string, string>[] = [];
  private readonly addresses = new Map<string, PointAddress>();
  private next = 0;

  constructor(folder: string) {
    this.pointsFolder = join(folder, 'points');
    makeFolder(this.pointsFolder);
    const runsFolder = join(folder, 'runs');
    // Runs whose point is unknown keep their numbers too, so that nothing is written over them.
    const names = [...entriesOf(this.pointsFolder), ...(existsSync(runsFolder) ? entriesOf(runsFolder) : [])];
    const numbers = new Set(
      names.flatMap((name) => /^\d+(?=(-\d+)?\.json$)/.exec(name)?.[0] ?? []).map(Number),
    );
    for (const point of [...numbers].sort((one, other) => one - other)) this.read(point);
  }

  /** Adds the point if it is new. */
  addressOf(inputs: RunInputs): PointAddress {
    const key = digestOf([...currentValues(inputs)]);
    // Another process may take the number first, for this point or for another.
    while (!this.addresses.has(key)) {
      if (!this.put(this.next, inputs))
        throw new RunError(`${this.fileOf(this.next - 1)}: cannot be read back`);
    }
    return this.addresses.get(key) as PointAddress;
  }

  /** Gives a point this number, unless it is taken. Returns whether the number then has a sound point. */
  put(point: number, stored: StoredPoint): boolean {
    createOnce(this.fileOf(point), `${JSON.stringify(stored)}\n`);
    return this.read(point);
  }

  /** A point whose file is damaged stays unknown, and so is added again under a new number. */
  private read(point: number): boolean {
    this.next = Math.max(this.next, point + 1);
    try {
      const stored: StoredPoint = JSON.parse(readFileSync(this.fileOf(point), 'utf8'));
      const values = currentValues(stored);
      const key = digestOf([...values]);
      if (this.addresses.has(key)) return true;
      this.addresses.set(key, { point, identity: stored.identity ?? digestOf(stored) });
      this.values.push(values);
      return true;
    } catch {
      return false;
    }
  }

  private fileOf(point: number): string {
    return join(this.pointsFolder, `${point}.json`);
  }
}
