import { literal } from './literal.js';
import { formatNumber } from './words.js';

/**
 * Copies what JSON can hold, and refuses all else. `JSON.stringify` would not do: it silently drops a function, and
 * turns NaN into null and a Map into an empty object.
 */
export class DataCopier {
  /** The values copied so far, plus the characters of their texts and keys. */
  size = 0;

  /** `refuse` is given words that describe the data, and must throw. */
  constructor(
    private readonly mostSize: number,
    private readonly mostNesting: number,
    private readonly refuse: (cause: string) => never,
  ) {}

  copy(value: unknown, depth = 0): unknown {
    this.count(typeof value === 'string' ? 1 + value.length : 1);
    if (Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean' || value === null)
      return value;
    if (depth === this.mostNesting)
      this.refuse(`data that holds itself, or is nested more than ${depth} deep`);
    if (Array.isArray(value)) return Array.from(value, (item) => this.copy(item, depth + 1));
    if (!isPlainObject(value)) this.refuse(`${describe(value)}, which is not plain JSON data`);
    // Spreading keeps a key named __proto__ as data.
    const copy = { ...value };
    for (const key of Object.keys(copy)) {
      this.count(key.length);
      copy[key] = this.copy(copy[key], depth + 1);
    }
    return copy;
  }

  private count(size: number): void {
    this.size += size;
    if (this.size <= this.mostSize) return;
    this.refuse(`data past the limit on size, which is ${formatNumber(this.mostSize)} values and characters`);
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object') return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function describe(value: unknown): string {
  return typeof value === 'object' ? `an object of the class ${value?.constructor?.name}` : literal(value);
}
