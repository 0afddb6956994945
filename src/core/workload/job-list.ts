/** Jobs known in advance, in arrival order, a column a property. Times and work are in units. */
export interface JobList {
  count: number;
  arrival: Float64Array;
  parallelism: Int32Array;
  work: Float64Array;
  /** The requested run time; 0 when unknown. */
  estimate: Float64Array;
  /** Each job's position in `workload.classes`, where there are classes. */
  jobClass?: Uint8Array;
  /** The memory traffic of one of each job's threads. It may be left out if no job has any. */
  bandwidth?: Float64Array;
}

export type SkipReason =
  | 'malformed'
  | 'no arrival time'
  | 'no processors'
  | 'no run time'
  | 'part of another job'
  | 'duplicate'
  | 'earlier attempt'
  | 'outside the range'
  | 'larger than the machine';

/** What became of every record of a job log. */
export interface LogSummary {
  lines: number;
  usedJobs: number;
  skipped: Record<string, number>;
  totalWork: number;
}

export interface LogFacts extends LogSummary {
  /** The jobs' work ÷ (processors × time from the first arrival to the last). Null if all arrive at once. */
  offeredLoad: number | null;
}

/** A log's column of the memory traffic of each job's threads. */
export interface BandwidthColumn {
  heading: string;
  /** NaN for a job that gives none. */
  values: Float64Array;
  /** Why the column cannot be read. It may mean something else, so only a run that would use it is refused. */
  fault?: Error;
}

export interface ReadLog {
  format: 'swf' | 'csv';
  jobs: JobList;
  bandwidths?: BandwidthColumn;
  summary: LogSummary;
  /** What a user should know about how the log was understood. */
  notes: string[];
}
