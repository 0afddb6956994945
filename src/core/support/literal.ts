import { shortened } from './words.js';

const MOST_ITEMS = 8;

/** A value from a user's code, much as it would be written there, and cut short to fit a message. */
export function literal(value: unknown, depth = 3): string {
  if (typeof value === 'string') return `'${shortened(value)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === 0) return '...';
  const inner = (item: unknown): string => literal(item, depth - 1);
  if (Array.isArray(value)) return enclosed('[', value, inner, ']');
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const entry = ([key, item]: [string, unknown]): string => `${key}: ${inner(item)}`;
  return kind === 'Object' ? enclosed('{', Object.entries(value), entry, '}') : `[${kind}]`;
}

function enclosed<Item>(open: string, items: Item[], show: (item: Item) => string, close: string): string {
  const shown = Array.from(items.slice(0, MOST_ITEMS), show);
  if (items.length > MOST_ITEMS) shown.push(`... ${items.length - MOST_ITEMS} more`);
  return items.length > 0 ? `${open} ${shown.join(', ')} ${close}` : open + close;
}
