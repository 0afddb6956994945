import { toTicks } from '../support/ticks.js';
import type { Command } from './protocol.js';
import type { Rules } from './rules.js';

/** What a pool, or a group of them, promises the clock. Both hold until it is sent another command. */
export interface Promises {
  /** It will send the coordinator nothing before this tick. */
  quietUntil: number;
  /** It will send nothing that the coordinator may answer before this tick. */
  requestAt: number;
}

/** Weakens promises as far as a command could break them. */
export function allowFor(command: Command, promises: Promises, rules: Rules): void {
  const requestAt = earliestRequestAfter(command, rules);
  // Without latency, the report of a command's own threads tells the coordinator nothing new.
  const reportAt = command.time + Math.max(1, rules.latencyTicks);
  promises.requestAt = Math.min(promises.requestAt, requestAt);
  promises.quietUntil = Math.min(promises.quietUntil, requestAt, reportAt);
}

function earliestRequestAfter(command: Command, rules: Rules): number {
  const arrival = command.time + rules.latencyTicks;
  if (command.kind === 'start') return arrival + rules.initTicks;
  if (command.kind === 'wake') return Infinity;
  if (command.kind !== 'spawn' || rules.processControlTicks > 0) return arrival;
  if (command.joinsHere) return Infinity;
  const leastWork = Math.max(0, command.threadWork - rules.spread) / rules.phases;
  return arrival + toTicks(leastWork * (1 + command.inPoolOverhead + command.spanningOverhead));
}
