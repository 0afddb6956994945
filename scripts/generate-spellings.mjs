/**
 * The loader takes values as people type them (src/core/schema/fields.ts). This widens the JSON Schema to match,
 * so that an editor does not mark a good file as bad. JSON Schema cannot put limits on a number written as text.
 */
import { WRITTEN_TIME } from '../dist/src/core/schema/written-time.js';

const NUMBER = '[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*%?';
const SWITCHES = ['true', 'false', 'yes', 'no', 'on', 'off'];

/** Patterns in JSON Schema have no flag for ignoring case. */
const anyCase = (word) => word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
const textLike = (choices) => ({ type: 'string', pattern: `^\\s*(${choices.join('|')})\\s*$` });

export function withSpellings(schema) {
  const { description, default: preset, isTime: _isTime, ...rule } = withWidenedParts(schema);
  const others = otherSpellingsOf(schema);
  return { description, default: preset, ...(others.length > 0 ? { anyOf: [rule, ...others] } : rule) };
}

function otherSpellingsOf({ type, enum: words, maxLength, default: preset, isTime }) {
  if (isTime) return [textLike([NUMBER]), { type: 'string', pattern: WRITTEN_TIME.source }];
  if (words) return [textLike(words.map(anyCase))];
  if (type === 'boolean') return [textLike(SWITCHES.map(anyCase))];
  if (type === 'number' || type === 'integer') return [textLike([NUMBER])];
  // YAML reads `name: 2024` as a number.
  if (type === 'string' && maxLength) return [{ type: 'number' }, { type: 'boolean' }];
  // A section with nothing under it is null.
  return type === 'object' && preset ? [{ type: 'null' }] : [];
}

function withWidenedParts(schema) {
  const { properties, items, anyOf } = schema;
  const widened = Object.entries(properties ?? {}).map(([key, value]) => [key, withSpellings(value)]);
  return {
    ...schema,
    ...(properties && { properties: Object.fromEntries(widened) }),
    ...(items && { items: withSpellings(items) }),
    ...(anyOf && { anyOf: anyOf.map(withSpellings) }),
  };
}
