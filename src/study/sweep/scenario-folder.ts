import type { Scenario } from '../../core/schema/scenario.js';
import { firstFormatDigest, firstFormatScenario } from './first-format.js';
import { currentValues, differingKeys, inputsOf } from './identity.js';
import { PointIndex } from './point-index.js';
import type { PolicyFile } from './policy-file.js';
import { differentStudy, type Marker, markFolder, markMigrated } from './study-folder.js';

export interface ScenarioClaim {
  kind: string;
  scenario: Scenario;
  policy?: PolicyFile;
  /** Matches the names that the study writes in its folder. */
  writes: RegExp;
  /** The identity that release 0.1.0 gave such a study, from its digest of the scenario. */
  firstIdentity(digest: string): string;
}

/** Makes the folder that of a study of one scenario, such as `tune`, or checks that it is already. */
export async function claimForScenario(folder: string, claim: ScenarioClaim): Promise<Marker> {
  const { kind, scenario, policy, writes, firstIdentity } = claim;
  const marker = markFolder(folder, { name: scenario.name, identity: kind, writes });
  const isFirstFormat = marker.identity === firstIdentity(await firstFormatDigest(scenario));
  if (marker.identity !== kind && !isFirstFormat) {
    throw differentStudy(folder, marker, 'the command, a value or a file is not the same');
  }

  const inputs = await inputsOf(scenario, policy?.digest);
  const index = new PointIndex(folder);
  index.put(0, isFirstFormat ? await inputsOf(firstFormatScenario(scenario)) : inputs);
  if (isFirstFormat) markMigrated(folder, marker, kind);
  const [key] = differingKeys(index.values[0] ?? new Map(), currentValues(inputs));
  if (key) throw differentStudy(folder, marker, `its ${key} is not the same`);
  return marker;
}
