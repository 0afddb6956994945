import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';

test('a worker whose output is diverted survives being asked for more of it', async () => {
  const url = new URL('../../dist/src/shell/policy-effects.js', import.meta.url);
  const source = `import(${JSON.stringify(url)}).then(({ divertAllOutput }) => {
    process.stdout.write('before');
    divertAllOutput();
  });`;
  const worker = new Worker(source, { eval: true, stdout: true });
  worker.stdout.resume();
  expect(await once(worker, 'exit')).toEqual([0]);
});
