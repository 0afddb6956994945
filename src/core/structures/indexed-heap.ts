export interface HeapItem<Item> {
  /** Its place in the heap, or -1. */
  heapIndex: number;
  precedes(other: Item): boolean;
}

/** A binary heap of items, each of which knows its own place in it and so can be removed from anywhere. */
export class IndexedHeap<Item extends HeapItem<Item>> {
  top: Item | null = null;
  readonly items: Item[] = [];

  add(item: Item): void {
    item.heapIndex = this.items.push(item) - 1;
    this.bringForward(item);
  }

  /** Restores the order after an item's key was lowered. */
  bringForward(item: Item): void {
    const { items } = this;
    let index = item.heapIndex;
    while (index > 0) {
      const parent = items[(index - 1) >> 1];
      if (!item.precedes(parent)) break;
      items[index] = parent;
      parent.heapIndex = index;
      index = (index - 1) >> 1;
    }
    items[index] = item;
    item.heapIndex = index;
    this.top = items[0];
  }

  remove(item: Item): void {
    const { items } = this;
    const last = items.pop() as Item;
    let hole = item.heapIndex;
    item.heapIndex = -1;
    if (items.length === 0) this.top = null;
    if (last === item) return;
    for (let left = 2 * hole + 1; left < items.length; left = 2 * hole + 1) {
      // Arithmetic in place of a branch, which the CPU could not predict.
      const child = left + 1 < items.length ? left + +items[left + 1].precedes(items[left]) : left;
      items[hole] = items[child];
      items[hole].heapIndex = hole;
      hole = child;
    }
    last.heapIndex = hole;
    this.bringForward(last);
  }
}
