/** Scenarios whose files are on this computer. */
import { ScenarioDocument } from '../core/scenario/document.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { readScenario, type ScenarioFile } from '../core/scenario/read.js';
import { nodePlatform } from './node-platform.js';

export function readScenarioFile(file: string, onSlow?: (note: string) => void): Promise<ScenarioFile> {
  return readScenario(file, nodePlatform, onSlow);
}

export async function readDocument(file: string, onSlow?: (note: string) => void): Promise<ScenarioDocument> {
  return (await readScenarioFile(file, onSlow)).document;
}

/** For a scenario that came from no file. Its relative paths start from the working folder. */
export function planOfData(data: unknown, origin = 'scenario'): Promise<Plan> {
  return planOf(
    ScenarioDocument.of(data, { origin, defaultName: 'scenario', directory: '.', platform: nodePlatform }),
  );
}
