import type { InlineTopologySettings } from '../schema/system.js';
import { SettingError } from '../support/errors.js';

/** All kinds of machine share one schema, so each refuses the keys of the others. */
export function checkKeys(settings: InlineTopologySettings, allowed: string[]): void {
  const [stray] =
    Object.entries(settings).find(([key, value]) => value !== undefined && !allowed.includes(key)) ?? [];
  if (stray === undefined) return;
  const reason = `does not apply to kind ${settings.kind}, whose keys are ${allowed.join(', ')}`;
  throw new SettingError(`system.topology.${stray}`, reason);
}
