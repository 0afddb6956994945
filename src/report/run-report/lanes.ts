import { sum } from '../../support/sum.js';
import type { Recording } from './recording.js';

/** In pixels. */
const COORDINATOR_HEIGHT = 44;
const PORT_HEIGHT = 10;
const ALL_ROWS_HEIGHT = { least: 240, most: 768 };
const ROW_HEIGHT = 7;

export interface PoolLane {
  pool: number;
  /** The height at which its messages leave and arrive, just above its processors. */
  port: number;
  top: number;
  bottom: number;
}

/** Where the coordinator and each processor lie in a timeline, from the top down. */
export class Lanes {
  readonly coordinator = COORDINATOR_HEIGHT - 12;
  readonly rowHeight: number;
  readonly height: number;
  /** Without those that stayed dormant. */
  readonly used: PoolLane[];
  private readonly byPool: PoolLane[];

  constructor({ drawnSizes, stints }: Recording) {
    const rows = [...drawnSizes];
    // A pool that is resized outgrows its first size.
    for (const { pool, processor } of stints) rows[pool] = Math.max(rows[pool], processor + 1);
    const allRows = sum(rows);
    const { least, most } = ALL_ROWS_HEIGHT;
    this.rowHeight = Math.min(most, Math.max(least, allRows * ROW_HEIGHT)) / allRows;
    let bottom = COORDINATOR_HEIGHT;
    this.byPool = rows.map((count, pool) => {
      const top = bottom + (count > 0 ? PORT_HEIGHT : 0);
      bottom = top + count * this.rowHeight;
      return { pool, port: top - PORT_HEIGHT / 2, top, bottom };
    });
    this.used = this.byPool.filter((lane) => lane.bottom > lane.top);
    this.height = Math.ceil(bottom);
  }

  portOf({ pool }: { pool: number }): number {
    return this.byPool[pool].port;
  }

  topOf({ pool, processor }: { pool: number; processor: number }): number {
    return this.byPool[pool].top + processor * this.rowHeight;
  }
}
