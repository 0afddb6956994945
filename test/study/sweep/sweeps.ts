import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import performRun from '../../../dist/src/study/sweep/perform-run.js';
import { runSweep } from '../../../dist/src/study/sweep/run-sweep.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

/** Four points of three short runs each. */
export const SMALL = {
  name: 'small',
  run: { jobs: 200, warmup: 20, replications: 3 },
  sweep: { 'system.poolSize': [10, 30], 'workload.load': [0.4, 0.6] },
};

/** Its first point is quick, and its second never ends within a test. */
export const ENDLESS = { system: { poolSize: 30 }, sweep: { 'run.jobs': [100, 100_000_000] } };

/** Does a sweep's runs without the cost of starting workers. */
export const onThisThread = {
  async run({ tasks, store, onEnded }) {
    for (const task of tasks) {
      const outcome = await performRun(task);
      if (outcome.status !== 'failed') store.save(task, outcome);
      onEnded(task, outcome);
    }
  },
};

/** Gives a function that saves a scenario, as text or as data, and names a folder for its results. */
export function scratchSweeps() {
  const newFolder = scratchFolders();
  return (content, { fileName = 'sweep.yaml', outName = 'out' } = {}) => {
    const folder = newFolder();
    const [file, out] = [join(folder, fileName), join(folder, outName)];
    const save = (next) => writeFileSync(file, typeof next === 'string' ? next : JSON.stringify(next));
    save(content);
    return {
      folder,
      file,
      out,
      save,
      args: ['sweep', file, '--out', out],
      run: async (options = {}) =>
        runSweep(await readDocument(file), {
          out,
          runner: options.workers ? undefined : onThisThread,
          ...options,
        }),
      read: (name) => readFileSync(join(out, name), 'utf8'),
      rows: (name) => parse(readFileSync(join(out, name)), { columns: true }),
      stored: () => (existsSync(join(out, 'runs')) ? readdirSync(join(out, 'runs')).filter(isRun) : []),
    };
  };
}

function isRun(name) {
  return name.endsWith('.json');
}

export async function until(isTrue) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries > 3000) throw new Error(`This never came true: ${isTrue}`);
    await setTimeout(20);
  }
}
