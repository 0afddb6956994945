/** The hand-written models that the product is compared with. Each is a command that prints a mean response time. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadScenario, Simulation } from '../dist/src/index.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const works = (program, ...args) => spawnSync(program, args).status === 0;

const WARMUP = 500;
/** The programs get the same arrivals and sizes, and draw their own spread of thread work. */
export const AGREEMENT = 0.015;

export const hasCompiler = works('g++', '--version');
export const python = ['python3', '/usr/bin/python3'].find((program) => works(program, '-c', 'import simpy'));

/** Returns the peers that this machine can run, by name. */
export function buildPeers(folder) {
  const binary = join(folder, 'two_pools');
  if (hasCompiler && !works('g++', '-O2', '-o', binary, here('peers/two_pools.cpp'))) {
    throw new Error('The C++ peer does not compile.');
  }
  return {
    ...(hasCompiler && { 'C++': [binary] }),
    ...(python && { SimPy: [python, here('peers/two_pools.py')] }),
  };
}

/** The mean response time of the product, and of each peer on the product's own jobs. */
export async function meansOnSameJobs(peers, measured, folder) {
  const set = { 'run.warmup': 0, 'run.jobs': WARMUP + measured + 100 };
  const jobs = [];
  const simulation = new Simulation(await loadScenario(here('../scenarios/two-pools.yaml'), { set }), {
    engine: 'inline',
  });
  await simulation.on('job', (job) => jobs.push(job)).run();
  const file = join(folder, 'jobs.txt');
  writeFileSync(file, jobs.map(({ arrival, desired }) => `${arrival} ${desired}\n`).join(''));

  const means = {
    numapool: jobs.slice(WARMUP, WARMUP + measured).reduce((sum, job) => sum + job.response, 0) / measured,
  };
  for (const [name, [program, ...args]] of Object.entries(peers)) {
    means[name] = Number(spawnSync(program, [...args, String(measured), file], { encoding: 'utf8' }).stdout);
  }
  return means;
}
