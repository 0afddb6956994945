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
  /** Entries under `faults.cuts`, and again under `faults.pauses`. */
  outages: 256,
  /** Jobs in the system. */
  backlog: 1_000_000,
  /** Messages that coordinators have yet to read. This many take about 100 MB. */
  unread: 500_000,
} as const;

/** What a protocol may send. The size of data is its number of values, plus the characters of its texts and keys. */
export const PROTOCOL_LIMITS = {
  messageSize: 100_000,
  nesting: 100,
  /** Of all the pools together, and again of all the coordinators. Each has an equal part, but no less than `least`. */
  messagesInFlight: { all: 200_000, least: 100 },
  sizeInFlight: { all: 4_000_000, least: 1000 },
} as const;
