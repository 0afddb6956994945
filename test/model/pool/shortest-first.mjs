/** A scheduler that the product does not have, and for which it knows no lookahead. */
import { buildPool } from '../../../dist/src/model/pool/build-pool.js';

/** Shortest remaining work first. A running thread gives way to a shorter one when its slice ends. */
class ShortestFirst {
  /** In order of remaining work, and of arrival among equals. */
  waiting = [];

  constructor(processors, context) {
    this.processors = processors;
    this.context = context;
  }

  admit(thread) {
    if (this.processors.idleCount > 0) {
      this.processors.dispatch(thread);
      return;
    }
    const before = this.waiting.findLastIndex(({ remaining }) => remaining <= thread.remaining);
    this.waiting.splice(before + 1, 0, thread);
    this.processors.contendAll();
  }

  next({ thread: running }) {
    const [shortest] = this.waiting;
    const toBeat = running ? this.processors.remainingAt(running, this.context.now) : Infinity;
    return shortest?.remaining < toBeat ? shortest : null;
  }

  remove(thread) {
    this.waiting.splice(this.waiting.indexOf(thread), 1);
  }
}

export default (context, size) => buildPool(context, size, ShortestFirst);
