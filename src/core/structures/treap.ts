import { assert } from './assert.js';

export interface TreapEntry<Item> {
  readonly key: number;
  readonly value: number;
  readonly item: Item;
}

class Node<Item> implements TreapEntry<Item> {
  left: Node<Item> | null = null;
  right: Node<Item> | null = null;
  /** The least and the sum of the values in its subtree. */
  least: number;
  sum: number;

  constructor(
    readonly key: number,
    readonly value: number,
    readonly item: Item,
    /** Random, and no lower than its children's, which keeps the tree shallow. */
    readonly priority: number,
  ) {
    this.least = value;
    this.sum = value;
  }

  withChildren(left: Node<Item> | null, right: Node<Item> | null): this {
    const { value } = this;
    this.left = left;
    this.right = right;
    this.least = Math.min(value, left?.least ?? value, right?.least ?? value);
    this.sum = value + (left?.sum ?? 0) + (right?.sum ?? 0);
    return this;
  }
}

/** Items in the order of their distinct keys, each with a value by which it can be found in logarithmic time. */
export class Treap<Item> {
  private root: Node<Item> | null = null;
  private random = 1;

  get leastValue(): number {
    return this.root?.least ?? Infinity;
  }

  add(key: number, value: number, item: Item): void {
    this.random = (Math.imul(this.random, 1_664_525) + 1_013_904_223) | 0;
    this.root = insert(this.root, new Node(key, value, item, this.random >> 2));
  }

  delete(key: number): void {
    this.root = remove(this.root, key);
  }

  get(key: number): TreapEntry<Item> | null {
    let node = this.root;
    while (node !== null && node.key !== key) node = key < node.key ? node.left : node.right;
    return node;
  }

  /** The first entry whose value is no greater than the limit. */
  firstAtMost(limit: number): TreapEntry<Item> | null {
    let node = this.root;
    while (node !== null && node.least <= limit) {
      if (node.left !== null && node.left.least <= limit) node = node.left;
      else if (node.value <= limit) return node;
      else node = node.right;
    }
    return null;
  }

  /** The first entry at which the running sum of the values reaches a total. No value may be negative. */
  firstReaching(total: number): TreapEntry<Item> | null {
    let node = this.root;
    for (let needed = total; node !== null; ) {
      if (node.left !== null && node.left.sum >= needed) node = node.left;
      else {
        needed -= (node.left?.sum ?? 0) + node.value;
        if (needed <= 0) return node;
        node = node.right;
      }
    }
    return null;
  }

  /** The sum of the values whose keys are no greater than this. */
  sumThrough(key: number): number {
    let sum = 0;
    for (let node = this.root; node !== null; node = node.key <= key ? node.right : node.left) {
      if (node.key <= key) sum += (node.left?.sum ?? 0) + node.value;
    }
    return sum;
  }
}

/** Adds a leaf, and rotates it up as far as its priority says. */
function insert<Item>(node: Node<Item> | null, added: Node<Item>): Node<Item> {
  if (node === null) return added;
  assert(added.key !== node.key, 'the key is new to the tree');
  if (added.key < node.key) {
    const left = insert(node.left, added);
    if (left.priority <= node.priority) return node.withChildren(left, node.right);
    return left.withChildren(left.left, node.withChildren(left.right, node.right));
  }
  const right = insert(node.right, added);
  if (right.priority <= node.priority) return node.withChildren(node.left, right);
  return right.withChildren(node.withChildren(node.left, right.left), right.right);
}

function remove<Item>(node: Node<Item> | null, key: number): Node<Item> | null {
  assert(node !== null, 'the key is in the tree');
  if (key === node.key) return join(node.left, node.right);
  if (key < node.key) return node.withChildren(remove(node.left, key), node.right);
  return node.withChildren(node.left, remove(node.right, key));
}

function join<Item>(left: Node<Item> | null, right: Node<Item> | null): Node<Item> | null {
  if (left === null || right === null) return left ?? right;
  if (left.priority > right.priority) return left.withChildren(left.left, join(left.right, right));
  return right.withChildren(join(left, right.left), right.right);
}
