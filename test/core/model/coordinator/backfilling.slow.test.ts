import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { formatNumber } from '../../../../dist/src/core/support/words.js';
import { loadScenario, run, sweep } from '../../../../dist/src/index.js';
import { ROOT } from '../../../helpers/cli.js';
import { needs, SHARED, sharedFile } from '../../../helpers/needs.js';
import { scratchFolders } from '../../../helpers/scratch-files.js';

needs(SHARED);
const newFolder = scratchFolders();
const KTH = { 'workload.trace': sharedFile('data/swf/KTH-SP2-1996.swf.gz') };
const NASA = { 'workload.trace': sharedFile('data/swf/NASA-iPSC-1993-3.1-cln.swf.gz') };

// The expected figures come from two other programs, written from the same rules.
test.each([
  ['fcfs', 398_779.7, 7510.73],
  ['easy', 15_776.5, 91.39],
])('%s gives the reference figures for KTH', async (admission, response, slowdown) => {
  const set = { ...KTH, sweep: null, 'policy.admission': admission };
  const { metrics } = await run(await loadScenario(`${ROOT}scenarios/logs/kth.yaml`, { set }), {
    engine: 'inline',
  });
  expect(metrics.meanResponseTime).toBeCloseTo(response, 1);
  expect(metrics.meanBoundedSlowdown).toBeCloseTo(slowdown, 2);
});

test.each([
  ['KTH', 'kth', KTH],
  ['NASA', 'nasa', NASA],
  ['NASA at a load of 70%', 'nasa', { ...NASA, 'workload.traceOptions.load': 0.7 }],
])(
  "the manual's table for %s is what its scenario gives",
  async (title, name, set) => {
    const out = newFolder();
    await sweep(`${ROOT}scenarios/logs/${name}.yaml`, { set, out, workers: 1 });
    const rows = parse(readFileSync(join(out, 'summary.csv')), { columns: true, cast: true }).map(
      (row) =>
        `| ${row.variant} | ${formatNumber(row.meanResponseTime)} | ${formatNumber(row.p99ResponseTime)} | ${formatNumber(row.meanBoundedSlowdown, 2)} |`,
    );
    const sections = readFileSync(`${ROOT}docs/backfilling.md`, 'utf8').replace(/ +/g, ' ').split('\n### ');
    expect(rows).toHaveLength(6);
    expect(sections.find((text) => text.startsWith(`${title}\n`))).toContain(rows.join('\n'));
  },
  300_000,
);
