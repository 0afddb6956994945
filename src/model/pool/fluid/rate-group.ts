import { IndexedHeap } from '../../../structures/indexed-heap.js';
import { FinishTag, type LocalJob, type Thread } from '../entities.js';
import { VirtualTime } from './virtual-time.js';

/** Threads that work at one rate. The order of their ends is known when they come, and a change of rate touches none. */
export class RateGroup {
  readonly virtualTime = new VirtualTime();
  readonly tags = new IndexedHeap<FinishTag>();
  threads = 0;

  add(thread: Thread): void {
    thread.tag ??= new FinishTag(thread);
    thread.tag.whole = this.virtualTime.whole + thread.remaining;
    thread.tag.fraction = this.virtualTime.fraction;
    this.tags.add(thread.tag);
    this.threads += thread.count;
  }

  remove(thread: Thread): void {
    this.tags.remove(thread.tag as FinishTag);
    this.threads -= thread.count;
  }

  localJobs(): LocalJob[] {
    return [...new Set(this.tags.items.map(({ thread }) => thread.localJob))];
  }

  /** Whether the first thread has had its work. */
  isFirstDone(): boolean {
    const { top } = this.tags;
    return top !== null && this.virtualTime.workUntil(top) <= 0;
  }

  /** When the first thread ends, if the rate holds. That is never in the present instant. */
  firstEnd(): number {
    const { tags, virtualTime } = this;
    return tags.top === null ? Infinity : Math.max(virtualTime.timeOf(tags.top), virtualTime.asOf + 1);
  }
}
