import { relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Template, textOf } from '../../core/scenario/template.js';
import { packageFile } from '../../shell/files/package-files.js';

export function scenarioText(template: Pick<Template, 'sections'>, folder: string): string {
  const schema = packageFile('scenario.schema.json');
  // Editors end the schema's address at the first space.
  const address = /\s/.test(pathFrom(folder, schema)) ? pathToFileURL(schema) : pathFrom(folder, schema);
  return `# yaml-language-server: $schema=${address}\n\n${textOf(template)}`;
}

/** Relative for a file inside the folder, so that the two can move together, and otherwise absolute. */
export function pathFrom(folder: string, file: string): string {
  const path = relative(folder, file);
  return path.startsWith('..') ? resolve(file) : path;
}
