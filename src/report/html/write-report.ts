import { join } from 'node:path';
import { writeAtomically } from '../../shell/files/output-file.js';
import type { Report } from './figure.js';

/** Writes the charts and then `report.html`, so that a folder with the page has all of it. */
export function writeReport({ html, figures }: Report, folder: string): void {
  for (const { name, svg } of figures) writeAtomically(join(folder, `${name}.svg`), svg.source);
  writeAtomically(join(folder, 'report.html'), html);
}
