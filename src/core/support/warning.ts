export type WarningCode =
  | 'too-short'
  | 'ignored-key'
  | 'doubtful-value'
  | 'missing-loads'
  | 'overload'
  | 'lost-reports'
  | 'skipped-jobs'
  | 'added-work'
  | 'skipped-work'
  | 'implausible-overhead'
  | 'assumed-overheads'
  | 'assumed-bandwidth'
  | 'stray-character'
  | 'setup-line';

/** A reason to distrust a result. Programs go by the code; the message gives the cause and the remedy. */
export interface Warning {
  code: WarningCode;
  message: string;
}
