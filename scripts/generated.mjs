/** The files that are made from the code, by path. `npm run generate` writes them, and a test keeps them current. */
import { readFileSync } from 'node:fs';
import { propertiesOf, scenarioJsonSchema } from '../dist/src/core/scenario/json-schema.js';
import { diagrams } from './generate-diagrams.mjs';
import { withSpellings } from './generate-spellings.mjs';

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);
const MARK = '<!-- Everything below is written by `npm run generate`. -->';

export async function generatedFiles() {
  const schema = scenarioJsonSchema();
  return {
    'scenario.schema.json': `${JSON.stringify({ title: 'numapool scenario', ...withSpellings(schema) }, null, 2)}\n`,
    'docs/scenarios.md': belowMark('docs/scenarios.md', keyTables(schema)),
    'docs/architecture.md': belowMark('docs/architecture.md', await diagrams()),
  };
}

function belowMark(path, text) {
  return `${readFileSync(fromRoot(path), 'utf8').split(MARK)[0]}${MARK}\n\n${text}\n`;
}

function keyTables(schema) {
  const sections = Object.entries(propertiesOf(schema)).filter(([, section]) => section.properties);
  const table = ([name, section]) =>
    [
      `### ${name}`,
      '',
      section.description,
      '',
      '| Key | Values | Default | Meaning |',
      '|---|---|---|---|',
      ...rows(section, ''),
    ].join('\n');
  return sections.map(table).join('\n\n');
}

function rows(schema, prefix) {
  return Object.entries(propertiesOf(schema)).flatMap(([name, key]) => {
    const preset = key.default === undefined || typeof key.default === 'object' ? '' : `\`${key.default}\``;
    const row = `| \`${prefix}${name}\` | ${valuesOf(key)} | ${preset} | ${key.description ?? ''} |`;
    return [row, ...rows(key, `${prefix}${name}${key.type === 'array' ? '[]' : ''}.`)];
  });
}

function valuesOf(key) {
  if (key.anyOf) return key.anyOf.map(valuesOf).join(', or ');
  if (key.enum) return key.enum.map((word) => `\`${word}\``).join(', ');
  if (key.type !== 'number' && key.type !== 'integer') {
    return (
      { string: 'text', boolean: '`true`, `false`', array: 'a list', object: 'a group of keys' }[key.type] ??
      'any'
    );
  }
  const kind = key.isTime ? 'a time' : key.type === 'integer' ? 'a whole number' : 'a number';
  const least = key.minimum === undefined ? `over ${key.exclusiveMinimum}` : `from ${key.minimum}`;
  return `${kind} ${least}${key.maximum <= 1e5 ? `, up to ${key.maximum}` : ''}`;
}
