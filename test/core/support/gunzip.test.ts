import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gunzip } from '../../../dist/src/core/support/gunzip.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';

const PACKED = gzipSync('1 0 -1 10 4\n'.repeat(100));

async function outcomeOf(unpack, bytes) {
  try {
    return new TextDecoder().decode(await unpack(bytes, 3000));
  } catch (error) {
    return error instanceof RangeError ? 'too large' : error.message;
  }
}

test.each([
  ['a whole file', PACKED],
  ['two that were joined', Buffer.concat([PACKED, PACKED])],
  ['one padded with zeros', Buffer.concat([PACKED, Buffer.alloc(9)])],
  ['one past the limit', Buffer.concat([PACKED, PACKED, PACKED])],
  ['one that is cut short', PACKED.subarray(0, -9)],
  ['a wrong checksum', Uint8Array.from(PACKED).with(-5, ~PACKED.at(-5))],
])("the portable gunzip treats %s as Node's does", async (_, bytes) => {
  expect(await outcomeOf(gunzip, bytes)).toBe(await outcomeOf(nodePlatform.gunzip, bytes));
});
