import { isDeepStrictEqual } from 'node:util';
import type { RunResult } from '../../../core/statistics/result.js';
import { Violation } from './checker.js';

export const SAME_RESULT = 'all fingerprints agree';

const figuresOf = ({ metrics, coordination, earlyStop }: RunResult): unknown => [
  metrics,
  coordination,
  earlyStop,
];

/** Two runs of one scenario may differ in what they cost the host, and in nothing else. */
export function checkSameResult(first: RunResult, other: RunResult): void {
  const repeatsFirst = other.host.engine === first.host.engine;
  const advice =
    repeatsFirst && other.customPolicy
      ? `. The policy "${other.customPolicy}" is not deterministic: draw only from its \`random\` argument, and keep any state inside an exported function that returns the policy`
      : '';
  if (other.fingerprint !== first.fingerprint) {
    throw new Violation(
      SAME_RESULT,
      `the fingerprint was ${other.fingerprint}, and ${first.fingerprint} in the first run${advice}`,
    );
  }
  if (!isDeepStrictEqual(figuresOf(other), figuresOf(first))) {
    throw new Violation(
      SAME_RESULT,
      'the fingerprint was that of the first run, but the statistics were not',
    );
  }
}
