/** What a job asks of the machine. */
export interface Demand {
  /** In ticks. */
  arrival: number;
  parallelism: number;
  /** PARA's total work, in units. */
  work: number;
  /** The memory traffic of one PARA thread at full rate. */
  bandwidth: number;
  /** The run time that the job's owner requested, in units; 0 when unknown. */
  estimate: number;
  jobClass: number;
  key: number;
}

/** The jobs of one replication, in arrival order. */
export interface JobSource {
  /** Infinity when no job is left. */
  readonly nextArrival: number;
  take(): Demand;
  /**
   * The tick at which a job arrives, or Infinity if that is after `limit`.
   * It looks ahead without taking jobs. Later calls must not ask for earlier jobs.
   */
  arrivalOf(job: number, limit: number): number;
}
