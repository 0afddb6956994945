import { assert } from './assert.js';

/** A set of small whole numbers, as bits, that finds its lowest member quickly. */
export class NumberSet {
  private readonly words: number[] = [0];
  /** Which words have a member. Null while there is only one word. */
  private occupied: NumberSet | null = null;
  size = 0;

  /** Adds a number that may be a member already. */
  include(member: number): void {
    const word = member >> 5;
    if (word >= this.words.length || (this.words[word] & (1 << member)) === 0) this.add(member);
  }

  /** Adds a number that is not a member. */
  add(member: number): void {
    const word = member >> 5;
    if (word >= this.words.length) this.growTo(word);
    if (this.occupied !== null && this.words[word] === 0) this.occupied.add(word);
    this.words[word] |= 1 << member;
    this.size++;
  }

  delete(member: number): void {
    const word = member >> 5;
    this.words[word] &= ~(1 << member);
    if (this.occupied !== null && this.words[word] === 0) this.occupied.delete(word);
    this.size--;
  }

  lowest(): number {
    assert(this.size > 0, 'the set has a member');
    const word = this.occupied === null ? 0 : this.occupied.lowest();
    const bits = this.words[word];
    return 32 * word + 31 - Math.clz32(bits & -bits);
  }

  private growTo(word: number): void {
    if (this.occupied === null) {
      this.occupied = new NumberSet();
      if (this.size > 0) this.occupied.add(0);
    }
    while (this.words.length <= word) this.words.push(0);
  }
}
