import { messageOf } from '../../core/support/errors.js';
import type { Files, LabInput } from '../scenario/input.js';
import { checkFileSize } from '../scenario/limits.js';
import { WorkerClient } from '../worker/client.js';
import { Player } from './player.js';
import {
  type LabState,
  withInput,
  withNotice,
  withOutline,
  withoutPin,
  withPinnedOutcome,
  withRefusal,
  withResults,
} from './state.js';
import { Store } from './store.js';

/** A slider that is being dragged would otherwise start a worker at each of its stops. */
const MEASURE_AFTER_MILLISECONDS = 150;

/** Keeps two workers in step with the state: one plays the scenario, and one measures it. */
export class Session {
  readonly state: Store<LabState>;
  readonly player: Player;
  private readonly live: WorkerClient;
  private heldFiles: Files | undefined;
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
    let hasChanged = false;
    // A scenario goes first, so that the files which it names are taken in for it.
    const isScenario = ({ name }: File): number => Number(/\.ya?ml$/i.test(name));
    for (const file of dropped.toSorted((one, other) => isScenario(other) - isScenario(one))) {
      try {
        checkFileSize(file.size, file.name);
        const bytes = new Uint8Array(await file.arrayBuffer());
        const input = await this.inputWith(file.name, bytes);
        if (!hasChanged) beforeChange();
        hasChanged = true;
        this.update((state) => ({
          ...withInput(state, input),
          step: input.text === state.input.text ? state.step : undefined,
        }));
      } catch (error) {
        this.notify(messageOf(error));
        break;
      }
    }
  }

  /** Begins again if the user types while the file is read, or that typing would be lost. */
  private async inputWith(name: string, bytes: Uint8Array): Promise<LabInput> {
    const { input } = this.state.value;
    const changed = await this.live.call('drop', this.handOver(input), name, bytes);
    return input === this.state.value.input ? changed : this.inputWith(name, bytes);
  }

  private notify(notice: string): void {
    this.update((state) => withNotice(state, notice));
  }

  /** Gives the live worker an input's files if it lacks them, and returns the rest. */
  private handOver({ files, ...scenario }: LabInput): Omit<LabInput, 'files'> {
    if (files !== this.heldFiles) this.live.call('hold', files);
    this.heldFiles = files;
    return scenario;
  }

  /** Opens the latest input. Those that come and go while the worker is busy are passed over. */
  private async open(): Promise<void> {
    if (this.isOpening) return;
    this.isOpening = true;
    const { input } = this.state.value;
    try {
      const { outline, frame } = await this.live.call('open', this.handOver(input));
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

  private async measure(): Promise<void> {
    const { input, results, pinned } = this.state.value;
    const { files, ...scenario } = input;
    const measurer = new WorkerClient(this.workerUrl, (news) =>
      this.update((state) => withResults(state, news)),
    );
    this.measurer = measurer;
    try {
      await measurer.call('hold', files);
      if (pinned && !pinned.outcome && pinned.input !== input) {
        const outcome = await measurer
          .call('run', { file: pinned.input.file, text: pinned.input.text })
          .catch(() => undefined);
        this.update((state) =>
          outcome ? withPinnedOutcome(state, pinned.input, outcome) : withoutPin(state),
        );
      }
      await measurer.call('measure', scenario, results.curve);
    } catch (error) {
      this.update((state) => withRefusal(state, input, messageOf(error)));
    }
    measurer.terminate();
  }
}
