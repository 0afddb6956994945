import { powerOfTwoFor } from './power-of-two.js';

/**
 * Items with rising numbers, most of which are soon deleted. Each has a slot by its number, and one that is still
 * there when its slot comes round again moves to a map. A map alone would keep its deleted items from V8's collector.
 */
export class NumberedItems<Item extends { readonly number: number }> {
  private readonly slots: (Item | null)[];
  private readonly mask: number;
  private readonly overtaken = new Map<number, Item>();

  /** It is quickest while it holds no more than `usualCount` items, whose numbers are about `step` apart. */
  constructor(
    usualCount: number,
    private readonly step = 1,
  ) {
    this.slots = Array.from({ length: powerOfTwoFor(usualCount) }, () => null);
    this.mask = this.slots.length - 1;
  }

  /** How many places `values` looks in. */
  get capacity(): number {
    return this.slots.length + this.overtaken.size;
  }

  add(item: Item): void {
    const slot = this.slotOf(item.number);
    const older = this.slots[slot];
    if (older !== null) this.overtaken.set(older.number, older);
    this.slots[slot] = item;
  }

  get(number: number): Item | undefined {
    const item = this.slots[this.slotOf(number)];
    return item?.number === number ? item : this.overtaken.get(number);
  }

  delete(item: Item): void {
    const slot = this.slotOf(item.number);
    if (this.slots[slot] === item) this.slots[slot] = null;
    else this.overtaken.delete(item.number);
  }

  /** In no order. */
  values(): Item[] {
    return this.slots.filter((item) => item !== null).concat([...this.overtaken.values()]);
  }

  private slotOf(number: number): number {
    return (this.step === 1 ? number : number / this.step) & this.mask;
  }
}
