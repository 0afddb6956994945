/** A set of small whole numbers, as bits, that finds its lowest member quickly. */
export class NumberSet {
  private readonly words: number[] = [];
  /** No word before this one has a member. */
  private firstWord = 0;
  size = 0;

  add(member: number): void {
    const word = member >> 5;
    while (this.words.length <= word) this.words.push(0);
    this.words[word] |= 1 << member;
    if (word < this.firstWord) this.firstWord = word;
    this.size++;
  }

  delete(member: number): void {
    this.words[member >> 5] &= ~(1 << member);
    this.size--;
  }

  /** The caller makes sure that the set is not empty. */
  lowest(): number {
    while (this.words[this.firstWord] === 0) this.firstWord++;
    const bits = this.words[this.firstWord];
    return 32 * this.firstWord + 31 - Math.clz32(bits & -bits);
  }
}
