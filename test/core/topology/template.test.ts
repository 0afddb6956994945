import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { machineTemplate } from '../../../dist/src/cli/init/machine.js';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { LSCPU, NUMACTL } from './samples.js';

const newFolder = scratchFolders();

function saved(name, content) {
  const file = join(newFolder(), name);
  writeFileSync(file, content);
  return file;
}

test.each([
  ['this computer', () => 'host'],
  ['a file with an awkward name', () => relative('.', saved('a: #b', NUMACTL))],
  ['a file without distances', () => saved('host', LSCPU)],
])('the scenario for %s is valid, and leaves the guessed slowdowns unset', async (_, source) => {
  const folder = newFolder();
  const { processors, sections } = await machineTemplate(source(), folder);
  writeFileSync(join(folder, 'scenario.yaml'), Object.values(sections).join('\n'));
  const document = await readDocument(join(folder, 'scenario.yaml'));
  const { machine, warnings } = await planOf(document);
  expect([machine.processors, warnings]).toEqual([processors, []]);
  expect(Object.keys(document.data.overheads)).toEqual(['cacheLoad', 'runQueue']);
});
