import { stringify } from 'yaml';
import { formatNumber } from '../../core/support/words.js';
import { type Markup, markup, shortened } from './markup.js';
import { folded } from './page.js';

/** A list of jobs or pools can run to megabytes. */
const LONGEST_LIST = 64;
const MOST_CHARACTERS = 50_000;

export function scenarioListing(scenario: object): Markup {
  const text = stringify(scenario, (_key, value) =>
    Array.isArray(value) && value.length > LONGEST_LIST
      ? [...value.slice(0, LONGEST_LIST), `… and ${formatNumber(value.length - LONGEST_LIST)} more`]
      : value,
  );
  return folded('Every setting, as resolved', markup`<pre>${shortened(text, MOST_CHARACTERS)}</pre>`);
}
