import type { Command } from 'commander';
import { parse } from 'yaml';
import { ScenarioDocument } from '../core/scenario/document.js';
import { logTemplate } from '../core/scenario/log-template.js';
import { planOf } from '../core/scenario/plan.js';
import type { Template } from '../core/scenario/template.js';
import { InputError } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { isStream } from '../shell/files/destination.js';
import { folderOfNewFile, writeAtomically } from '../shell/files/output-file.js';
import { receiveSignals } from '../shell/interruptibly.js';
import { nodePlatform } from '../shell/node-platform.js';
import { EXAMPLE } from './init/example.js';
import { machineTemplate } from './init/machine.js';
import { pathFrom, scenarioText } from './init/template.js';
import { examples } from './options.js';
import { note, print, warn } from './terminal.js';

interface InitFlags {
  machine?: string;
  log?: string;
}

export function define(command: Command): void {
  command
    .argument('[file]', 'the scenario file to write; it must not exist', 'scenario.yaml')
    .option(
      '--machine <host|file>',
      'describe a real machine: "host" for this computer, or a file from hwloc, numactl or lscpu',
    )
    .option('--log <file>', 'take the jobs from a log, in SWF, CSV or the format of sacct')
    .addHelpText('after', examples('init', 'init my-machine.yaml --machine host'))
    .action(init);
}

async function init(file: string, flags: InitFlags): Promise<void> {
  if (/\.json$/i.test(file))
    throw new InputError(`${file}: init writes YAML; give a name that ends in .yaml`);
  const directory = folderOfNewFile(file);
  const template = await templateFor(flags, directory);
  const text = scenarioText(template, directory);
  // Checking it first means that a scenario which cannot run is left behind only for the user to complete.
  const { notes, warnings } = template.unfinished
    ? { notes: [template.unfinished], warnings: [] }
    : await planOf(
        ScenarioDocument.of(parse(text), {
          origin: file,
          defaultName: 'scenario',
          directory,
          platform: nodePlatform,
        }),
      );
  await receiveSignals();
  writeAtomically(file, text);

  const name = shellWord(file.startsWith('-') ? `./${file}` : file);
  const steps = template.nextSteps(name).map(([purpose, words]) => `${purpose}:\n  numapool ${words}`);
  if (!isStream(file)) print([`Wrote ${file}.`, ...steps].join('\n\n'));
  for (const text of notes) note(text);
  warn(warnings);
}

async function templateFor({ machine: source, log }: InitFlags, folder: string): Promise<Template> {
  const machine = source === undefined ? undefined : await machineTemplate(source, folder);
  if (log !== undefined) return logTemplate(log, pathFrom(folder, log), nodePlatform, machine);
  if (!machine) return EXAMPLE;
  return {
    sections: machine.sections,
    nextSteps: (name) => [
      ['See what was read', `check ${name}`],
      ['Search for the best pools', `tune ${name}`],
    ],
  };
}
