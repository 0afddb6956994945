import { isAbsolute, relative, resolve } from 'node:path';
import { isHost } from '../../core/schema/system.js';
import { buildMachine } from '../../core/topology/build-machine.js';
import { type MachineTemplate, type MeasuredValues, templateOf } from '../../core/topology/template.js';
import { nodePlatform } from '../../shell/node-platform.js';

/** `source` is `host` or a file, and `folder` is where the scenario will be saved. */
export async function machineTemplate(
  source: string,
  folder: string,
  measured?: MeasuredValues,
): Promise<MachineTemplate> {
  const machine = await buildMachine({ topology: source }, nodePlatform);
  return templateOf(machine, isHost(source) ? 'host' : pathFrom(folder, source), measured);
}

function pathFrom(folder: string, file: string): string {
  const path = isAbsolute(file) ? file : relative(folder, resolve(file));
  return JSON.stringify(isHost(path) ? `./${path}` : path);
}
