import type { Scenario } from '../schema/scenario.js';
import { namedFiles } from './document.js';

/** The files that a resolved scenario reads. */
export function inputFilesOf(scenario: Scenario): string[] {
  return namedFiles(scenario).map(({ file }) => file);
}
