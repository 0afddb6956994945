import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import * as math from '../../../dist/src/core/kernel/math.js';
import { randomStream } from '../../../dist/src/core/kernel/random.js';

const ARGUMENTS = {
  'pow of a draw': (random) => [random(), 50 * random()],
  'pow with a whole exponent': (random) => [100 * random() - 50, Math.floor(20 * random()) - 6],
  'pow with a half exponent': (random) => [1e4 * random(), Math.floor(8 * random()) - 2.5],
  log: (random) => [random() < 0.5 ? random() : Math.ceil(1e12 * random())],
  log1p: (random) => [3 * random() - 1],
  exp: (random) => [50 * random() - 10],
  expm1: (random) => [-20 * random() * random()],
};

function digestsOf(functions) {
  return Object.entries(ARGUMENTS).map(([name, draw]) => {
    const random = randomStream(1, 0, name);
    const values = Array.from({ length: 20_000 }, () => functions[name.split(' ')[0]](...draw(random)));
    return `${name}: ${createHash('sha256').update(values.join()).digest('hex').slice(0, 12)}`;
  });
}

test("logarithms and powers have the bits of Node 20's own", () => {
  const digests = digestsOf(math);
  expect(digests).toMatchInlineSnapshot(`
    [
      "pow of a draw: 64302ad30fed",
      "pow with a whole exponent: 710d9d653131",
      "pow with a half exponent: 53680247bb7f",
      "log: 4ac3946f40f0",
      "log1p: 03dc2993a83e",
      "exp: be42b3cda59b",
      "expm1: 49beb02d8ce7",
    ]
  `);
  if (process.version.startsWith('v20.') && process.arch === 'x64') expect(digests).toEqual(digestsOf(Math));
});

test.each([
  [0, 0, 1],
  [0, 2.5, 0],
  [0, -2, Infinity],
  [7, 0, 1],
  [1, 1e300, 1],
  [-2, 3, -8],
  [-2, 0.3, Number.NaN],
  [10, 15, 1e15],
  [10, 400, Infinity],
  [10, Infinity, Infinity],
  [0.5, 1074, Number.MIN_VALUE],
  [Infinity, 3, Infinity],
])('pow(%d, %d) is %d', (base, exponent, power) => {
  expect(math.pow(base, exponent)).toBe(power);
});

test('the decimal exponent changes exactly at a power of ten', () => {
  expect([0.099, 0.1, 999.9999999999999, 1000].map(math.decimalExponent)).toEqual([-2, -1, 2, 3]);
});
