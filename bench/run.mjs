/** npm run bench [-- NAME...]: runs the benchmarks, or those named, and prints each figure beside its target. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { BENCHMARKS as SIMULATOR_BENCHMARKS } from './benchmarks.mjs';
import { growth } from './growth.mjs';
import { LAB_BENCHMARKS } from './lab.mjs';
import { LAUNCH_BENCHMARKS } from './launch.mjs';
import { logs } from './logs.mjs';
import { buildPeers } from './peers.mjs';

const BENCHMARKS = { ...SIMULATOR_BENCHMARKS, growth, logs, ...LAUNCH_BENCHMARKS, ...LAB_BENCHMARKS };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}

function show(label, value, unit, { atMost, atLeast } = {}) {
  const bound = atMost ?? atLeast;
  const isMet = atMost === undefined ? value >= atLeast : value <= atMost;
  const target =
    bound === undefined
      ? ''
      : `${isMet ? 'met' : 'MISSED'}: ${atMost === undefined ? 'at least' : 'at most'} ${bound}`;
  console.log(
    `  ${label.padEnd(52)}${value.toFixed(value >= 100 ? 1 : 2).padStart(9)} ${unit.padEnd(9)}${target}`.trimEnd(),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'numapool-bench-'));
try {
  const peers = buildPeers(folder);
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}. Times are medians, of whole processes.`,
  );
  if (!peers['C++']) console.log('Without g++, the comparison with C++ is left out.');
  if (!peers.SimPy) {
    console.log('Without SimPy (Debian: python3-simpy3), the comparison with it is left out.');
  }
  for (const name of names) {
    console.log(`\n${name}`);
    await BENCHMARKS[name]({ peers, folder, show });
  }
} finally {
  rmSync(folder, { recursive: true });
}
