import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { HWLOC_2, LSCPU } from './core/topology/samples.js';
import { numapool, numapoolJson, ROOT } from './helpers/cli.js';
import { scratchFolders } from './helpers/scratch-files.js';

const PAGE = `
  import { RunReport } from './dist/src/report/run-report/run-report.js';
  import { runPlan } from './dist/src/core/run/precision.js';
  import { together } from './dist/src/core/run/watch.js';
  import { memoryPlatform } from './dist/src/core/scenario/memory-platform.js';
  import { planOf } from './dist/src/core/scenario/plan.js';
  import { readScenario } from './dist/src/core/scenario/read.js';

  export async function run(files) {
    const { document } = await readScenario('s.yaml', memoryPlatform(new Map(Object.entries(files))));
    const plan = await planOf(document);
    const report = new RunReport(plan);
    const { timelineRecorder, loadRecorder } = report.recording;
    const listeners = { onJob: (job) => report.add(job), watcher: together([timelineRecorder, loadRecorder]) };
    const result = await runPlan(plan, { engine: 'inline', listenersFor: () => listeners });
    return { fingerprint: result.fingerprint, html: report.render(result).html };
  }`;

/** What a browser's worker has beyond the language itself, of the things that the core uses. */
const WEB_GLOBALS = { TextDecoder, TextEncoder, performance, setTimeout, clearTimeout, atob, btoa };

const newFolder = scratchFolders();
let core;

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: PAGE, resolveDir: ROOT },
    bundle: true,
    platform: 'browser',
    globalName: 'core',
    write: false,
  });
  core = runInNewContext(`${outputFiles[0].text}; core`, { ...WEB_GLOBALS });
});

function folderWith(files) {
  const cwd = newFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd };
}

const REPLAY = 'system: { topology: machine }\nworkload: { trace: log, traceOptions: { oversize: clamp } }';
const QUOTED = 'name,submit,cpus,runtime\n"a, ""b""",2024-01-15 09:00:00,2,60\né,2024-01-15 09:00:30,4,30\n';
const SWF = readFileSync(`${ROOT}scenarios/logs/synthetic.swf`);

test.each([
  [
    'generated jobs',
    { 's.yaml': 'system: { poolSize: 30 }\nrun: { jobs: 100, warmup: 10, replications: 2 }' },
  ],
  [
    'lscpu and a table',
    { 's.yaml': REPLAY, machine: LSCPU, log: Uint8Array.from(Buffer.from(QUOTED, 'latin1')) },
  ],
  [
    'hwloc and a log of two gzip files',
    {
      's.yaml': `${REPLAY}\npolicy: { inPool: fluid }`,
      machine: HWLOC_2,
      log: Buffer.concat([SWF.subarray(0, 999), SWF.subarray(999)].map((part) => gzipSync(part))),
    },
  ],
])("bundled for a browser, the core gets the command's fingerprint with %s", async (_, files) => {
  const { fingerprint } = await numapoolJson(['run', 's.yaml', '--engine', 'inline'], folderWith(files));
  expect(await core.run(files)).toEqual({ fingerprint, html: expect.stringContaining('<svg') });
});

test("it gives the command's message, with the line", async () => {
  const files = { 's.yaml': 'system:\n  poolsise: 30\n' };
  const { message } = await core.run(files).catch((error) => error);
  expect(message).toContain('s.yaml:2:3');
  expect((await numapool(['check', 's.yaml'], folderWith(files))).stderr).toBe(`numapool: ${message}\n`);
});
