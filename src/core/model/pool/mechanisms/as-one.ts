import type { Signal } from '../../messages.js';
import type { Mechanism } from '../interfaces.js';

const NONE: Mechanism = { dueAt: Infinity, settle() {} };

/** Mechanisms that act in turn, as one. Most pools have one or none, and so need no loop in each instant. */
export function asOne(mechanisms: readonly Mechanism[]): Mechanism {
  if (mechanisms.length === 0) return NONE;
  return mechanisms.reduce((first, second) => new Pair(first, second));
}

class Pair implements Mechanism {
  constructor(
    private readonly first: Mechanism,
    private readonly second: Mechanism,
  ) {}

  get dueAt(): number {
    return Math.min(this.first.dueAt, this.second.dueAt);
  }

  settle(): void {
    this.first.settle();
    this.second.settle();
  }

  hear(signal: Signal): void {
    this.first.hear?.(signal);
    this.second.hear?.(signal);
  }
}
