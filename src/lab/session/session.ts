import { messageOf } from '../../core/support/errors.js';
import type { Curve } from '../results/curve.js';
import type { Outcome } from '../results/outcome.js';
import type { Dropped } from '../scenario/drop.js';
import type { LabInput } from '../scenario/input.js';
import { checkFileSize } from '../scenario/limits.js';
import { WorkerClient } from '../worker/client.js';
import type { Results } from '../worker/protocol.js';
import { Player } from './player.js';
import {
  comparisonIn,
  type LabState,
  withDropped,
  withNotice,
  withOutline,
  withoutPin,
  withPinnedOutcome,
  withRefusal,
  withRemark,
  withResults,
} from './state.js';
import { Store } from './store.js';

/** A slider that is being dragged would otherwise start a worker at each of its stops. */
const MEASURE_AFTER_MILLISECONDS = 150;
const WAY_BACK = 'The browser’s Back button undoes this.';

/** Keeps two workers in step with the state: one plays the scenario, and one measures it. */
export class Session {
  readonly state: Store<LabState>;
  readonly player: Player;
  private readonly live: WorkerClient;
  private isOpening = false;
  private measurer: WorkerClient | undefined;
  private measureTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly workerUrl: string,
    first: LabState,
    playsAtFirst: boolean,
  ) {
    this.state = new Store(first);
    this.live = new WorkerClient(workerUrl);
    this.player = new Player(this.live, playsAtFirst, ({ message }) => this.notify(message));
    this.open();
  }

  update(change: (state: LabState) => LabState): void {
    const { input } = this.state.value;
    this.state.set(change(this.state.value));
    if (this.state.value.input === input) return;
    clearTimeout(this.measureTimer);
    this.measurer?.terminate();
    this.open();
  }

  /** Takes in dropped files, one after another. `beforeChange` is called once, if any is taken. */
  async drop(dropped: readonly File[], beforeChange: () => void): Promise<void> {
    const [remarks, failures]: string[][] = [[], []];
    let hasChanged = false;
    // A scenario goes first, so that the files which it names are taken in for it.
    const isScenario = ({ name }: File): number => Number(/\.ya?ml$/i.test(name));
    for (const file of dropped.toSorted((one, other) => isScenario(other) - isScenario(one))) {
      try {
        checkFileSize(file.size, file.name);
        const taken = await this.take(file.name, new Uint8Array(await file.arrayBuffer()));
        if (!hasChanged) beforeChange();
        hasChanged = true;
        if (taken.remark) remarks.push(taken.remark);
        const remark = remarks.length > 0 ? [...remarks, WAY_BACK].join(' ') : undefined;
        this.update((state) => withRemark(withDropped(state, taken), remark));
      } catch (error) {
        failures.push(messageOf(error));
      }
    }
    if (failures.length > 0) this.notify(failures.join('\n'));
  }

  /** Begins again if the user types while the file is read, or that typing would be lost. */
  private async take(name: string, bytes: Uint8Array): Promise<Dropped> {
    const { input, outline } = this.state.value;
    const taken = await this.live.call('drop', this.live.handOver(input), name, bytes, outline?.scenario);
    return input === this.state.value.input ? taken : this.take(name, bytes);
  }

  /** The caller ends it. */
  startWorker(onResults: (results: Results) => void): WorkerClient {
    return new WorkerClient(this.workerUrl, onResults);
  }

  private notify(notice: string): void {
    this.update((state) => withNotice(state, notice));
  }

  /** Opens the latest input. Those that come and go while the worker is busy are passed over. */
  private async open(): Promise<void> {
    if (this.isOpening) return;
    this.isOpening = true;
    const { input } = this.state.value;
    try {
      const { outline, frame } = await this.live.call('open', this.live.handOver(input));
      this.player.show(outline, frame);
      this.update((state) => withOutline(state, input, outline));
      if (input === this.state.value.input)
        this.measureTimer = setTimeout(() => this.measure(), MEASURE_AFTER_MILLISECONDS);
    } catch (error) {
      this.update((state) => withRefusal(state, input, messageOf(error)));
    }
    this.isOpening = false;
    if (input !== this.state.value.input) this.open();
  }

  /** Runs what the results need, the most wanted first. A change of the input ends the worker, and so all of this. */
  private async measure(): Promise<void> {
    const { input, results } = this.state.value;
    const measurer = this.startWorker((news) => this.update((state) => withResults(state, news)));
    this.measurer = measurer;
    try {
      await this.runPinned(measurer);
      await measurer.call('measure', measurer.handOver(input), results.curve);
      await this.sampleForComparison(measurer);
      await measurer.call('complete', measurer.handOver(input), this.state.value.results.curve as Curve);
    } catch (error) {
      this.update((state) => withRefusal(state, input, messageOf(error)));
    }
    measurer.terminate();
  }

  private async runPinned(measurer: WorkerClient): Promise<void> {
    const { input, pinned } = this.state.value;
    if (!pinned || pinned.outcome || pinned.input === input) return;
    try {
      const outcome = await measurer.call('run', measurer.handOver(pinned.input));
      this.update((state) => withPinnedOutcome(state, pinned.input, outcome));
    } catch (error) {
      const remark = `The pin is removed, because its scenario cannot run: ${messageOf(error)}`;
      if (this.state.value.pinned?.input === pinned.input)
        this.update((state) => withRemark(withoutPin(state), remark));
    }
  }

  private async sampleForComparison(measurer: WorkerClient): Promise<void> {
    const { input, results, pinned } = this.state.value;
    if (!results.outcome || !pinned?.outcome || comparisonIn(this.state.value)) return;
    const sampled = async (outcome: Outcome, source: LabInput): Promise<Outcome> => ({
      ...outcome,
      samples: outcome.samples ?? (await measurer.call('sample', measurer.handOver(source))),
    });
    const before = await sampled(pinned.outcome, pinned.input);
    this.update((state) => withPinnedOutcome(state, pinned.input, before));
    const outcome = await sampled(results.outcome, input);
    this.update((state) => withResults(state, { outcome }));
  }
}
