import { relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../shell/files/package-files.js';

/** A scenario for `init` to write. */
export interface Template {
  /** Commented YAML by top-level key, in the order in which it is written. */
  sections: Record<string, string>;
  /** Why the scenario cannot run until the user has filled something in. */
  unfinished?: string;
  /** Commands to suggest, given the file's name as a shell word. */
  nextSteps(file: string): [purpose: string, words: string][];
}

export function scenarioText({ sections }: Pick<Template, 'sections'>, folder: string): string {
  const schema = packageFile('scenario.schema.json');
  // Editors end the schema's address at the first space.
  const address = /\s/.test(pathFrom(folder, schema)) ? pathToFileURL(schema) : pathFrom(folder, schema);
  const parts = [`# yaml-language-server: $schema=${address}`, ...Object.values(sections)];
  return `${parts.map((part) => part.trim()).join('\n\n')}\n`;
}

/** Relative for a file inside the folder, so that the two can move together, and otherwise absolute. */
export function pathFrom(folder: string, file: string): string {
  const path = relative(folder, file);
  return path.startsWith('..') ? resolve(file) : path;
}
