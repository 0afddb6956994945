import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { numapool, ROOT } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();

test('a policy in TypeScript loads where Node can, and otherwise the message says what to do', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'mine.ts'), 'export const home = (): number => 0;');
  const args = ['run', `${ROOT}scenarios/job-list.yaml`, '--engine', 'inline', '--policy', 'mine.ts'];
  expect(await numapool(args, { cwd })).toMatchObject(
    process.features.typescript
      ? { code: 0 }
      : { code: 2, stderr: expect.stringMatching(/Use Node 22.18 or later.*\n.*esbuild mine.ts/) },
  );
});
