/** The pages of `tune` and `reproduce` are checked in the same way beside their commands. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { page as pageOf } from '../../../dist/src/report/html/page.js';
import { table } from '../../../dist/src/report/html/table.js';
import { writeSweepReport } from '../../../dist/src/report/sweep-report.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { browserPages } from '../../helpers/browser.js';
import { numapool, ROOT } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { madeUpSweep } from '../made-up-sweep.js';
import { cutOffAt, expectToBeReadable } from '../readable.js';

const newFolder = scratchFolders();
const open = browserPages();

function openTables(tables) {
  const file = join(newFolder(), 'tables.html');
  writeFileSync(file, pageOf({ title: 'Tables', lead: '', body: tables.map(table) }));
  return open(file);
}

test('no table is cut off, whatever its columns and the window', async () => {
  const cells = [
    '7',
    '100.0% ± 88.8%',
    '8,888,888,888',
    'too uncertain to tell',
    'W'.repeat(90),
    '池'.repeat(9),
  ];
  const tables = ['n', 'Messages a job', 'minParallelism'].flatMap((heading) =>
    cells.flatMap((cell) =>
      [1, 2, 3, 4, 5, 6, 8, 12, 20].map((columns) => ({
        header: Array(columns).fill(heading),
        rows: [Array(columns).fill(cell)],
      })),
    ),
  );
  const page = await openTables(tables);
  for (const width of [320, 390, 600, 900, 1280]) expect(await cutOffAt(page, width)).toEqual([]);
});

test('a table keeps its columns where they fit, and elsewhere labels each value', async () => {
  const header = ['Load', 'Response time', 'Behind the best', 'Utilization', 'Replications'];
  const page = await openTables([{ header, rows: [['0.6', '356 ± 100', '79 ± 45', '71.5%', '4']] }]);
  const labels = () =>
    page.$$eval('td', (all) => all.map((cell) => getComputedStyle(cell, '::before').content));
  expect([await page.isVisible('thead'), await labels()]).toEqual([true, header.map(() => 'none')]);
  const size = page.viewportSize();
  await page.setViewportSize({ ...size, width: 390 });
  expect([await page.isVisible('thead'), await labels()]).toEqual([false, header.map((name) => `"${name}"`)]);
  await page.setViewportSize(size);
});

test("a run's page is readable", async () => {
  const file = join(newFolder(), 'run.html');
  const short = ['--set', 'run.jobs=200', '--window', '0:300', '--engine', 'inline'];
  await numapool(['run', 'scenarios/silent-pool.yaml', ...short, '--report', file]);
  await expectToBeReadable(await open(file));
});

test("a sweep's page is readable", async () => {
  const folder = newFolder();
  const outcome = await madeUpSweep(await readDocument(join(ROOT, 'scenarios/paper/latency.yaml')), folder);
  await writeSweepReport({ ...outcome, notes: ['`sweep` has a note.'] }, folder);
  await expectToBeReadable(await open(join(folder, 'report.html')));
});
