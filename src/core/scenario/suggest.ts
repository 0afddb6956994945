import { likelyWord, simplified } from '../support/likely-word.js';
import { type KeyPath, keyOf } from './document.js';
import { type JsonSchema, propertiesOf, scenarioJsonSchema } from './json-schema.js';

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
      const matches =
        simplified(name) === simplified(key) || (key.length <= 2 && description?.includes(` (${key})`));
      if (matches && section !== 'sweep') return keyOf([section, name]);
    }
  }
  return undefined;
}
