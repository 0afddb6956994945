import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scenarioJsonSchema } from '../../../dist/src/core/scenario/json-schema.js';
import { parseScenario } from '../../../dist/src/core/scenario/time-unit.js';
import { ROOT } from '../../helpers/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const editorAccepts = new Ajv({ strict: true }).compile(JSON.parse(read('scenario.schema.json')));
const loaderAccepts = (data) => parseScenario({ timeUnit: 'ms', ...data }).success;

/** Every key that can be set by itself, with the words that it takes and a function that sets it. */
function keysOf(schema, name = '', around = (value) => value) {
  return Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => {
    const set = (value) => around({ [key]: value });
    const words = [inner, ...(inner.anyOf ?? [])].flatMap((choice) => choice.enum ?? []);
    return [{ name: name + key, words, set }, ...keysOf(inner, `${name}${key}.`, set)];
  });
}

const keys = keysOf(scenarioJsonSchema());
const spelled = (words) =>
  words.flatMap((word) => [word, word.toUpperCase(), ` ${word[0].toUpperCase()}${word.slice(1)} `]);
const NUMBERS_AS_TEXT = ['1', ' 2 ', '60%', '0.5 %', '1e1', '+.5', '5.', '4ms', '1h 30m', '2 seconds'];
const OTHER_VALUES = [
  null,
  true,
  0,
  1,
  -1,
  0.5,
  2024,
  1e30,
  '',
  'maybe',
  '1.2.3',
  '%',
  'e',
  '4ms',
  '4 furlongs',
  [],
  [1],
  {},
];

test('an editor accepts every spelling that the loader accepts', () => {
  const accepted = keys.flatMap(({ name, words, set }) =>
    [...spelled([...words, 'yes', 'no', 'on', 'off', 'true', 'false']), ...NUMBERS_AS_TEXT, ...OTHER_VALUES]
      .filter((value) => loaderAccepts(set(value)))
      .map((value) => ({ setting: `${name}: ${JSON.stringify(value)}`, data: set(value) })),
  );
  expect(accepted.map(({ setting }) => setting)).toEqual(
    expect.arrayContaining([
      'policy.resizePools: "yes"',
      'policy.timeSlice: " None "',
      'workload.load: "60%"',
      'policy.timeSlice: "4ms"',
    ]),
  );
  expect(accepted.filter(({ data }) => !editorAccepts(data)).map(({ setting }) => setting)).toEqual([]);
});

test('an editor marks the values that the loader refuses', () => {
  const missed = keys.flatMap(({ name, set }) =>
    OTHER_VALUES.filter((value) => !loaderAccepts(set(value)) && editorAccepts(set(value))).map(
      (value) => `${name}: ${JSON.stringify(value)}`,
    ),
  );
  expect(missed).toEqual([]);
  expect(editorAccepts({ system: { poolSise: 10 } })).toBe(false);
});

test('the items of lists take the same spellings', () => {
  const data = {
    system: { pools: ['30'] },
    workload: { classes: [{ name: 1, kind: 'Uncorrelated', share: '5%' }] },
  };
  expect([loaderAccepts(data), editorAccepts(data)]).toEqual([true, true]);
});

test('an editor accepts every scenario that the package ships', () => {
  const files = readdirSync(join(ROOT, 'scenarios'), { recursive: true }).filter((name) =>
    name.endsWith('.yaml'),
  );
  expect(files.length).toBeGreaterThan(30);
  expect(files.filter((name) => !editorAccepts(parse(read(`scenarios/${name}`), { merge: true })))).toEqual(
    [],
  );
});
