import { expect, test } from 'vitest';
import { claimSummary } from '../../../dist/src/report/paper-report/claim-text.js';

const claim = {
  section: '4.3',
  statement: 'A large job does badly.',
  measure: "Its time, above the best F's",
  unit: 'share',
  paper: 'small',
  tolerance: 'within 5%',
  verdict: 'not reproduced',
  cases: [{ label: 'p0 = 5', value: 0.1, halfWidth: null }],
};

test('the terminal defines the letters that it uses, and no others', () => {
  const summary = claimSummary({ claims: [claim], isQuick: false });
  expect(summary.match(/^\w+(?= is the)/gm)).toEqual(['F', 'p0']);
});

test.each([true, false])('the terminal calls a run quick only if it was: %s', (isQuick) => {
  expect(claimSummary({ claims: [claim], isQuick }).includes('quick')).toBe(isQuick);
});
