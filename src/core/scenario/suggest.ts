import { distance } from 'fastest-levenshtein';
import { type KeyPath, keyOf } from './document.js';
import { type JsonSchema, propertiesOf, scenarioJsonSchema } from './json-schema.js';

const simplified = (word: string): string =>
  word
    .toLowerCase()
    .replace(/[-_\s]/g, '')
    .slice(0, 100);

/** The choice that a word is most likely a slip for, if any is near. */
export function likelyWord(word: string, choices: readonly string[]): string | undefined {
  const typed = simplified(word);
  const gapTo = (choice: string): number =>
    typed.length >= 4 && simplified(choice).includes(typed)
      ? Math.min(2, distance(typed, simplified(choice)))
      : distance(typed, simplified(choice));
  const [best] = choices.toSorted((one, other) => gapTo(one) - gapTo(other));
  return best !== undefined && gapTo(best) <= Math.max(1, Math.ceil(typed.length / 3)) ? best : undefined;
}

/** What to tell somebody who wrote an unknown key under a parent. */
export function adviceOnKey(parent: KeyPath, key: string): string {
  const root = scenarioJsonSchema();
  const names = parent.filter((part) => typeof part === 'string');
  const siblings = Object.keys(
    propertiesOf(names.reduce<JsonSchema>((schema, name) => propertiesOf(schema)[name], root)),
  );
  const likely = siblings.find((sibling) => simplified(sibling) === simplified(key));
  const elsewhere = likely ? undefined : keyElsewhere(root, key);
  const guess = elsewhere ?? likely ?? likelyWord(key, siblings);
  if (guess) return `did you mean "${guess}"?`;
  return `the keys here are ${siblings.filter((sibling) => sibling !== '$schema').join(', ')}`;
}

/** The same key in another section, or the key that the paper calls by that letter. */
function keyElsewhere(root: JsonSchema, key: string): string | undefined {
  for (const [section, schema] of Object.entries(propertiesOf(root))) {
    for (const [name, { description }] of Object.entries(propertiesOf(schema))) {
      const matches = simplified(name) === simplified(key) || description?.startsWith(`${key}: `);
      if (matches && section !== 'sweep') return keyOf([section, name]);
    }
  }
  return undefined;
}
