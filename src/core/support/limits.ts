/** Input past these is refused. docs/scenarios.md lists them for users. */
export const LIMITS = {
  processors: 262_144,
  scenarioBytes: 16 * 1024 * 1024,
  jobs: 1_000_000_000,
  /** Measured jobs, over all replications, up to which `run.precision` lengthens a run. */
  precisionJobs: 10_000_000,
  replications: 10_000,
  classes: 64,
  bandwidth: 1e15,
  phases: 10_000,
  workers: 256,
} as const;
