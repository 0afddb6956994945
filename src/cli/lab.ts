import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { inputFilesOf } from '../core/scenario/input-files.js';
import { labHtml } from '../lab/html.js';
import { packScenario } from '../lab/scenario/pack.js';
import { isStream } from '../shell/files/destination.js';
import { writeAtomically } from '../shell/files/output-file.js';
import { builtFile } from '../shell/files/package-files.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { receiveSignals } from '../shell/interruptibly.js';
import { nodePlatform } from '../shell/node-platform.js';
import { examples } from './options.js';
import { print } from './terminal.js';

export function define(command: Command): void {
  command
    .argument('[file]', 'the scenario to open; without one, the page opens on a tour')
    .option('--out <file.html>', 'the page to write', 'lab.html')
    .addHelpText('after', examples('lab', 'init', 'lab scenario.yaml --out my-lab.html'))
    .action(lab);
}

async function lab(file: string | undefined, { out }: { out: string }): Promise<void> {
  const packed = file === undefined ? undefined : await packScenario(file, nodePlatform);
  if (packed) protectFiles([file, ...inputFilesOf(packed.plan.scenario)], [out]);
  const built = (name: string): string => readFileSync(builtFile(`lab/${name}`), 'utf8');
  const bundle = {
    script: built('page.js'),
    worker: built('worker.js'),
    style: built('style.css'),
    licences: built('LICENSES.txt'),
  };
  await receiveSignals();
  writeAtomically(out, labHtml(bundle, packed?.input));
  if (!isStream(out)) print(`Wrote ${out}. Open it in a browser:\n  ${pathToFileURL(resolve(out))}`);
}
