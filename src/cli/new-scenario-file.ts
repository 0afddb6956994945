import { InputError } from '../core/support/errors.js';
import { folderOfNewFile, OutputFile } from '../shell/files/output-file.js';

/** Open it before measuring, so that a long measurement is not lost to a bad name. */
export function newScenarioFile(path: string, command: string): { file: OutputFile; folder: string } {
  const folder = folderOfNewFile(path);
  if (/\.json$/i.test(path))
    throw new InputError(`${path}: ${command} writes YAML; give a name that ends in .yaml`);
  return { file: new OutputFile(path), folder };
}
