export type WarningCode =
  | 'too-short'
  | 'ignored-key'
  | 'doubtful-value'
  | 'missing-loads'
  | 'overload'
  | 'lost-reports'
  | 'one-off-fault'
  | 'unused-fault'
  | 'not-recovered'
  | 'skipped-jobs'
  | 'added-work'
  | 'skipped-work'
  | 'implausible-overhead'
  | 'assumed-overheads'
  | 'assumed-bandwidth'
  | 'stray-character'
  | 'setup-line';

/** A plan can only expect these. A run knows better, and its own warnings take their place. */
export function isForecast({ code }: Warning): boolean {
  return code === 'too-short' || code === 'one-off-fault' || code === 'unused-fault';
}

/** A reason to distrust a result. Programs go by the code; the message gives the cause and the remedy. */
export interface Warning {
  code: WarningCode;
  message: string;
}
