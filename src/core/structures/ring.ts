import { assert } from './assert.js';

/** A growing double-ended queue that allocates nothing once it has reached its size. */
export class Ring<Item> {
  private items: (Item | undefined)[] = [undefined, undefined];
  private mask = 1;
  private start = 0;
  length = 0;

  /** The item at a distance from the head. */
  at(index: number): Item {
    assert(index < this.length, 'the ring has an item there');
    return this.items[(this.start + index) & this.mask] as Item;
  }

  set(index: number, item: Item): void {
    this.items[(this.start + index) & this.mask] = item;
  }

  push(item: Item): void {
    if (this.length > this.mask) this.grow();
    this.set(this.length++, item);
  }

  shift(): Item {
    const item = this.items[this.start] as Item;
    this.start = (this.start + 1) & this.mask;
    this.length--;
    return item;
  }

  /** Takes an item out from anywhere, and says whether it was there. */
  remove(item: Item): boolean {
    let index = 0;
    while (index < this.length && this.at(index) !== item) index++;
    if (index === this.length) return false;
    for (; index > 0; index--) this.set(index, this.at(index - 1));
    this.shift();
    return true;
  }

  private grow(): void {
    const items: (Item | undefined)[] = [];
    for (let index = 0; index < 2 * this.length; index++) {
      items.push(index < this.length ? this.at(index) : undefined);
    }
    this.items = items;
    this.mask = items.length - 1;
    this.start = 0;
  }
}
