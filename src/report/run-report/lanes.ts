import { ROOT } from '../../core/model/observations.js';
import { sum } from '../../core/support/sum.js';
import type { Actor } from '../actors.js';
import type { OutageWindow } from '../outage-windows.js';
import type { Recording } from './recording.js';

/** In pixels. */
const JOB_LABELS_HEIGHT = 24;
const COORDINATOR_HEIGHT = 16;
const PORT_HEIGHT = 10;
const ALL_ROWS_HEIGHT = { least: 240, most: 768 };
const ROW_HEIGHT = 7;

/** More coordinators than this share the lines. */
export const MOST_COORDINATOR_LINES = 8;

export interface PoolLane {
  pool: number;
  /** The height at which its messages leave and arrive, just above its processors. */
  port: number;
  top: number;
  bottom: number;
}

export interface CoordinatorLine {
  label: string;
  y: number;
}

/** Where each coordinator and processor lies in a timeline, from the top down. */
export class Lanes {
  readonly jobLabels = JOB_LABELS_HEIGHT - 8;
  readonly coordinators: CoordinatorLine[];
  readonly rowHeight: number;
  readonly height: number;
  /** Without those that stayed dormant. */
  readonly used: PoolLane[];
  private readonly byPool: PoolLane[];
  private readonly coordinatorsPerLine: number;
  private readonly rootLines: string[];

  constructor(recording: Recording) {
    const { drawnSizes, drawnCoordinators, stints, isFluid, plan } = recording;
    const { coordinators, structure } = plan.scenario.coordination;
    this.rootLines = structure === 'tree' ? ['Root'] : [];
    this.coordinatorsPerLine = Math.ceil(drawnCoordinators / MOST_COORDINATOR_LINES);
    const labels =
      coordinators > 1 ? coordinatorLabels(drawnCoordinators, this.coordinatorsPerLine) : ['Coordinator'];
    this.coordinators = [...this.rootLines, ...labels].map((label, line) => ({
      label,
      y: JOB_LABELS_HEIGHT + (line + 0.5) * COORDINATOR_HEIGHT,
    }));

    // A pool that is resized outgrows its first size.
    const rows = drawnSizes.map((first, pool) =>
      isFluid ? Math.max(...recording.sizesOf(pool).map(({ size }) => size)) : first,
    );
    for (const { pool, processor } of stints) rows[pool] = Math.max(rows[pool], processor + 1);
    const allRows = sum(rows);
    const { least, most } = ALL_ROWS_HEIGHT;
    this.rowHeight = Math.min(most, Math.max(least, allRows * ROW_HEIGHT)) / allRows;
    let bottom = JOB_LABELS_HEIGHT + this.coordinators.length * COORDINATOR_HEIGHT;
    this.byPool = rows.map((count, pool) => {
      const top = bottom + (count > 0 ? PORT_HEIGHT : 0);
      bottom = top + count * this.rowHeight;
      return { pool, port: top - PORT_HEIGHT / 2, top, bottom };
    });
    this.used = this.byPool.filter((lane) => lane.bottom > lane.top);
    this.height = Math.ceil(bottom);
  }

  lineOf({ coordinator }: { coordinator: number }): number {
    if (coordinator === ROOT) return this.coordinators[0].y;
    return this.coordinators[this.rootLines.length + Math.floor(coordinator / this.coordinatorsPerLine)].y;
  }

  /** The height at which an actor sends and receives. */
  portOf({ kind, number }: Actor): number {
    return kind === 'pool' ? this.byPool[number].port : this.lineOf({ coordinator: number });
  }

  /** The heights between which an actor's outage is shaded. A pool's cut leaves its processors in sight. */
  extentOf({ kind, actor }: OutageWindow): [top: number, bottom: number] {
    const port = this.portOf(actor);
    if (actor.kind === 'coordinator') return kind === 'cut' ? [port, port + 7] : [port - 7, port + 7];
    const { top, bottom } = this.byPool[actor.number];
    return kind === 'cut' ? [top - PORT_HEIGHT + 2, top] : [top, bottom];
  }

  topOf({ pool, processor }: { pool: number; processor: number }): number {
    return this.byPool[pool].top + processor * this.rowHeight;
  }
}

function coordinatorLabels(count: number, perLine: number): string[] {
  return Array.from({ length: Math.ceil(count / perLine) }, (_, line) => {
    const [first, last] = [line * perLine, Math.min(count, (line + 1) * perLine) - 1];
    return first === last ? `Coordinator ${first}` : `${first} to ${last}`;
  });
}
