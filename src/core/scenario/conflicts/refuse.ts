import { SettingError } from '../../support/errors.js';

/** For the checks that need more than one key, or the machine. */
export function refuseIf(condition: unknown, key: string, reason: string): void {
  if (condition) throw new SettingError(key, reason);
}
