import type { Processor } from '../entities.js';

/** Processors in a sorted circle. When the head starts another slice it is usually last, and nothing has to move. */
export class TimerCircle {
  head: Processor | null = null;
  /** The head's timer has gone off. It stays where it is in case it starts another slice. */
  private isHeadSpent = false;

  spendHead(): void {
    this.isHeadSpent = true;
  }

  /** Removes a spent head that was not placed again. */
  dropSpent(): void {
    if (this.isHeadSpent === false) return;
    this.isHeadSpent = false;
    this.remove(this.head as Processor);
  }

  /** Adds a processor, or moves the head, after its timer was set. */
  place(processor: Processor): void {
    if (processor === this.head) {
      this.isHeadSpent = false;
      this.head = processor.later;
      if (processor.precedesAsNumber(processor.earlier) === 0) return;
      this.remove(processor);
    }
    this.insertBefore(this.head ?? processor, processor);
  }

  /** Moves the first processor, whose timer was set again, and gives the next. `resumeAt` must follow the last call. */
  passOn(first: Processor): Processor {
    if (first.precedesAsNumber(first.earlier) === 0) return first.later;
    this.head = first;
    this.place(first);
    return this.head;
  }

  resumeAt(head: Processor): void {
    this.head = head;
    this.isHeadSpent = false;
  }

  bringForward(processor: Processor): void {
    if (processor === this.head) return;
    const { later } = processor;
    this.remove(processor);
    this.insertBefore(later, processor);
  }

  remove(processor: Processor): void {
    const { earlier, later } = processor;
    earlier.later = later;
    later.earlier = earlier;
    if (processor === this.head) this.head = later === processor ? null : later;
  }

  /** Walks back from a processor that is known to come later, where the head stands for the end. */
  private insertBefore(start: Processor, processor: Processor): void {
    const { head } = this;
    let later = start;
    if (head === null || processor.precedes(head)) {
      later = head ?? processor;
      this.head = processor;
    } else {
      while (processor.precedesAsNumber(later.earlier) === 1) later = later.earlier;
    }
    const earlier = head === null ? processor : later.earlier;
    processor.earlier = earlier;
    processor.later = later;
    earlier.later = processor;
    later.earlier = processor;
  }
}
