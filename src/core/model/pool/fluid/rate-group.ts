import { FinishTag, type Thread } from '../entities.js';
import { TimerQueue } from '../timer-queue.js';
import { VirtualTime } from './virtual-time.js';

/** Threads that work at one rate. The order of their ends is known when they come, and a change of rate touches none. */
export class RateGroup {
  readonly virtualTime = new VirtualTime();
  readonly tags = new TimerQueue<FinishTag>();
  threads = 0;

  add(thread: Thread): void {
    const { whole, fraction } = this.virtualTime;
    thread.tag ??= new FinishTag(thread);
    thread.tag.set(whole + thread.remaining, fraction);
    this.tags.add(thread.tag);
    this.threads += thread.count;
  }

  remove(thread: Thread): void {
    const tag = thread.tag as FinishTag;
    tag.isSet = false;
    this.tags.remove(tag);
    this.threads -= thread.count;
  }

  /** In no order. */
  members(): Thread[] {
    return this.tags.all().map(({ thread }) => thread);
  }

  /** Whether the first thread has had its work. */
  isFirstDone(): boolean {
    const first = this.tags.first();
    return first !== null && this.virtualTime.workUntil(first) <= 0;
  }

  /** When the first thread ends, if the rate holds. That is never in the present instant. */
  firstEnd(): number {
    const { virtualTime } = this;
    const first = this.tags.first();
    return first === null ? Infinity : Math.max(virtualTime.timeOf(first), virtualTime.asOf + 1);
  }
}
