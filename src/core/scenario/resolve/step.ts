import type { Scenario } from '../../schema/scenario.js';
import type { Warning } from '../../support/warning.js';

/** What each step from a checked scenario to a plan gives back. */
export interface Resolved {
  /** With whatever the step filled in. */
  scenario: Scenario;
  notes: string[];
  warnings: Warning[];
}
