import { powerOfTwoFor } from './power-of-two.js';

/**
 * Items with rising numbers, most of which are soon deleted. Each has a slot by its number, and one that is still
 * there when its slot comes round again moves to a map. A map alone would keep its deleted items from V8's collector.
 */
export class NumberedItems<Item extends { readonly number: number }> {
  private readonly slots: (Item | null)[];
  private readonly mask: number;
  private readonly overtaken = new Map<number, Item>();

  /** It is quickest while the numbers that it holds lie within this span. */
  constructor(span: number) {
    this.slots = Array.from({ length: powerOfTwoFor(span) }, () => null);
    this.mask = this.slots.length - 1;
  }

  /** How many places `values` looks in. */
  get capacity(): number {
    return this.slots.length + this.overtaken.size;
  }

  add(item: Item): void {
    const older = this.slots[item.number & this.mask];
    if (older !== null) this.overtaken.set(older.number, older);
    this.slots[item.number & this.mask] = item;
  }

  get(number: number): Item | undefined {
    const item = this.slots[number & this.mask];
    return item?.number === number ? item : this.overtaken.get(number);
  }

  delete(item: Item): void {
    if (this.slots[item.number & this.mask] === item) this.slots[item.number & this.mask] = null;
    else this.overtaken.delete(item.number);
  }

  /** In no order. */
  values(): Item[] {
    return this.slots.filter((item) => item !== null).concat([...this.overtaken.values()]);
  }
}
