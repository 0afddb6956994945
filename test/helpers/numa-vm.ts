/**
 * Runs shell commands on an emulated NUMA machine: two nodes at distance 21, with CPUs 0-3 and 4-7, and an L3
 * cache for each two CPUs. A boot is costly, so one call takes every command of a test file.
 *
 *   needs(NUMA_VM);
 *   beforeAll(async () => {
 *     if (NUMA_VM.isMet) seen = await onNumaVm({ nodes: 'numactl --hardware', plan: 'numapool check host.yaml' }, folder);
 *   }, NUMA_VM_TIMEOUT);
 */
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { shellWord } from '../../dist/src/core/support/shell-word.js';
import { runGuest, START_MARK } from './boot-guest.js';
import { MAIN, ROOT } from './cli.js';

const MODULES = join(ROOT, 'node_modules');
/** These are large, so a command that draws a chart cannot run in the guest. */
const LEFT_OUT = ['@observablehq/plot', 'linkedom'];
const END_MARK = '-- end of command, with code';

/** In milliseconds. A call may wait for the guests of other files, and may boot more than once. */
export const NUMA_VM_TIMEOUT = 1_200_000;

function dependenciesOf(folder) {
  return Object.keys(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).dependencies ?? {});
}

/** The folders of the libraries that the bundle imports, and of those that they need in turn. */
function libraryFolders() {
  const bundle = join(ROOT, 'dist/bundle');
  const code = readdirSync(bundle, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(bundle, name), 'utf8'))
    .join('\n');
  const isImported = (name) => new RegExp(`(from |import\\()"${name}["/]`).test(code);
  const names = new Set(dependenciesOf(ROOT).filter((name) => isImported(name) && !LEFT_OUT.includes(name)));
  for (const name of names) for (const other of dependenciesOf(join(MODULES, name))) names.add(other);
  return [...names].map((name) => join(MODULES, name));
}

/**
 * Runs each command in turn, as root in a copy of `folder`, with the built `numapool` on the PATH.
 * Gives `{ code, output }` under each command's name; the output holds both streams.
 */
export async function onNumaVm(commands, folder) {
  const main = realpathSync(MAIN);
  const modules = join(dirname(main), '../../../node_modules');
  const script = [
    // The guest gets each path with its links resolved, and node_modules may be a link.
    `[ -e ${shellWord(modules)} ] || ln -s ${shellWord(realpathSync(MODULES))} ${shellWord(modules)}`,
    `chmod +x ${shellWord(main)}; ln -s ${shellWord(main)} /usr/bin/numapool`,
    ...Object.entries(commands).flatMap(([name, command]) => [
      `echo ${shellWord(`${START_MARK} ${name}`)} >/dev/console`,
      `bash -c ${shellWord(command)}; echo "${END_MARK} $?"`,
    ]),
  ].join('\n');
  const paths = [folder, join(ROOT, 'package.json'), join(ROOT, 'dist/bundle'), ...libraryFolders()];
  const args = [...paths.flatMap((path) => ['--with', path]), script];
  const stdout = await runGuest(args, folder);

  const parts = stdout.split(new RegExp(`${END_MARK} (\\d+)\\n`));
  return Object.fromEntries(
    Object.keys(commands).map((name, index) => [
      name,
      { output: parts[2 * index], code: Number(parts[2 * index + 1]) },
    ]),
  );
}
