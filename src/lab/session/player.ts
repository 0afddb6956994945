import type { Frame, Selection } from '../live/frame.js';
import type { Move } from '../live/playback.js';
import type { View } from '../picture/painter.js';
import type { Outline } from '../scenario/outline.js';
import type { WorkerClient } from '../worker/client.js';
import { Store } from './store.js';

/** At a speed of 1, a typical job runs for this long. */
const JOB_MILLISECONDS = 5000;
/** After a longer gap, as when the tab was hidden, the run does not try to catch up. */
const LONGEST_FRAME_MILLISECONDS = 100;

/** Asks the live worker for one frame after another, at the screen's pace. */
export class Player {
  readonly view = new Store<View | undefined>(undefined);
  readonly speed = new Store(1);
  private callsUnderWay = 0;
  private lastFrameAt = 0;

  constructor(
    private readonly worker: WorkerClient,
    private readonly playsAtFirst: boolean,
    private readonly onError: (error: Error) => void,
  ) {
    requestAnimationFrame((now) => this.tick(now));
  }

  /** A new scenario has begun in the worker. */
  show(outline: Outline, frame: Frame): void {
    this.view.set({
      outline,
      frame,
      selection: {},
      isPlaying: this.view.value?.isPlaying ?? this.playsAtFirst,
    });
  }

  setPlaying(isPlaying: boolean): void {
    this.change({ isPlaying });
  }

  step(): void {
    this.setPlaying(false);
    this.play('step');
  }

  select(selection: Selection): void {
    this.change({ selection });
    this.play(0);
  }

  private change(changes: Partial<View>): void {
    if (this.view.value) this.view.set({ ...this.view.value, ...changes });
  }

  private tick(now: number): void {
    requestAnimationFrame((next) => this.tick(next));
    if (this.callsUnderWay > 0) return;
    const elapsed = Math.min(now - this.lastFrameAt, LONGEST_FRAME_MILLISECONDS);
    const view = this.view.value;
    this.lastFrameAt = now;
    if (view?.isPlaying)
      this.play(Math.ceil((view.outline.jobTicks * this.speed.value * elapsed) / JOB_MILLISECONDS));
  }

  private async play(move: Move): Promise<void> {
    const { outline, selection = {} } = this.view.value ?? {};
    if (!outline) return;
    this.callsUnderWay++;
    try {
      const frame = await this.worker.call('play', move, selection);
      // A job that the worker no longer knows was picked too late, or belongs to a run that has begun again.
      const isLost =
        selection.job !== undefined && !frame.followed && selection === this.view.value?.selection;
      this.change(isLost ? { frame, selection: { ...selection, job: undefined } } : { frame });
    } catch (error) {
      this.setPlaying(false);
      this.onError(error as Error);
    } finally {
      this.callsUnderWay--;
    }
  }
}
