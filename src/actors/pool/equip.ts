import type { Mechanism } from './interfaces.js';
import { Io } from './mechanisms/io.js';
import { Lending } from './mechanisms/lending.js';
import { ProcessControl } from './mechanisms/process-control.js';
import { Processors } from './processors.js';
import { GangScheduler } from './schedulers/gang.js';
import { PerProcessor } from './schedulers/per-processor.js';
import { RoundRobin } from './schedulers/round-robin.js';
import { Shares } from './shares.js';
import type { Site } from './site.js';

const SCHEDULERS = { 'round-robin': RoundRobin, 'per-processor': PerProcessor, gang: GangScheduler };

export interface Equipment {
  processors: Processors;
  shares: Shares;
  /** In the order in which they act within an instant. */
  mechanisms: Mechanism[];
}

/** Puts together the parts that the rules call for. */
export function equip(site: Site, size: number): Equipment {
  const { rules } = site;
  const processors = new Processors(site, size, rules.inPool === 'gang' ? Infinity : rules.sliceTicks);
  const shares = new Shares(site, processors);
  const scheduler = new SCHEDULERS[rules.inPool](site, processors);
  const io = rules.io && new Io(site, rules.io, scheduler, shares.threads);
  processors.scheduler = scheduler;
  processors.workPattern = io ?? shares.threads;

  const mechanisms: Mechanism[] = [];
  if (io) mechanisms.push(io);
  if (rules.processControlTicks > 0) {
    mechanisms.push(new ProcessControl(site, processors, shares.threads, shares));
  }
  if (rules.growsTo > 0) mechanisms.push(new Lending(site, processors, shares));
  if (scheduler instanceof GangScheduler) mechanisms.push(scheduler);
  return { processors, shares, mechanisms };
}
