import type { Frame, Selection } from '../live/frame.js';
import type { Moment, Move } from '../live/playback.js';
import type { View } from '../picture/painter.js';
import type { Outline } from '../scenario/outline.js';
import type { WorkerClient } from '../worker/client.js';
import { Store } from './store.js';

/** At a speed of 1, a typical job runs for this long. */
const JOB_MILLISECONDS = 5000;
/** After a longer gap, as when the tab was hidden, the run does not try to catch up. */
const LONGEST_FRAME_MILLISECONDS = 100;

const hasSameActors = (one: Frame, other: Frame): boolean =>
  one.pools.length === other.pools.length && one.coordinators.length === other.coordinators.length;

/** Asks the live worker for one frame after another, at the screen's pace. */
export class Player {
  readonly view = new Store<View | undefined>(undefined);
  readonly speed = new Store(1);
  /** While it hurries to a moment, the tick that it has reached. The picture stands still meanwhile. */
  readonly seekingAt = new Store<number | undefined>(undefined);
  private target: Moment | undefined;
  /** Where the next scenario takes over from this one, if it does. */
  private handOverAt: number | undefined;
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
    const { handOverAt: tick, view } = this;
    const before = view.value;
    this.handOverAt = undefined;
    if (tick !== undefined && before && hasSameActors(before.frame, frame)) {
      this.change({ outline });
      this.seek({ tick });
      return;
    }
    this.stopSeeking();
    view.set({ outline, frame, selection: {}, isPlaying: before?.isPlaying ?? this.playsAtFirst });
  }

  /** The scenario is about to change. Its picture will go on from a tick, with the same things picked. */
  goOnFrom(tick: number): void {
    this.handOverAt = tick;
  }

  seek(moment: Moment): void {
    this.target = moment;
    this.seekingAt.set(this.view.value?.frame.time);
  }

  /** Ends a search for a moment, and shows how far it has come. */
  giveUpSeeking(): void {
    this.stopSeeking();
    this.play(0);
  }

  setPlaying(isPlaying: boolean): void {
    this.change({ isPlaying });
  }

  step(): void {
    this.setPlaying(false);
    if (!this.target) this.play('step');
  }

  select(selection: Selection): void {
    this.change({ selection });
    if (!this.target) this.play(0);
  }

  private stopSeeking(): void {
    this.target = undefined;
    this.seekingAt.set(undefined);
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
    if (this.target) this.play(this.target);
    else if (view?.isPlaying)
      this.play(Math.ceil((view.outline.jobTicks * this.speed.value * elapsed) / JOB_MILLISECONDS));
  }

  private async play(move: Move): Promise<void> {
    const { outline, selection = {} } = this.view.value ?? {};
    if (!outline) return;
    this.callsUnderWay++;
    try {
      const frame = await this.worker.call('play', move, selection);
      if (move === this.target && frame.status !== 'seeking') this.stopSeeking();
      if (this.target) return this.seekingAt.set(frame.time);
      if (frame.status === 'over') this.setPlaying(false);
      // A job that the worker no longer knows was picked too late, or belongs to a run that has begun again.
      const isLost =
        selection.job !== undefined && !frame.followed && selection === this.view.value?.selection;
      this.change(isLost ? { frame, selection: { ...selection, job: undefined } } : { frame });
    } catch (error) {
      this.stopSeeking();
      this.setPlaying(false);
      this.onError(error as Error);
    } finally {
      this.callsUnderWay--;
    }
  }
}
