import { BandwidthSharing } from '../../../model/pool/fluid/bandwidth-sharing.js';
import { FluidSharing } from '../../../model/pool/fluid/fluid-sharing.js';
import type { Mechanism } from '../../../model/pool/interfaces.js';
import { Io } from '../../../model/pool/mechanisms/io.js';
import { Lending } from '../../../model/pool/mechanisms/lending.js';
import { ProcessControl } from '../../../model/pool/mechanisms/process-control.js';
import { GangScheduler } from '../../../model/pool/time-slicing/schedulers/gang.js';
import { isExactly } from './is-exactly.js';

export interface MechanismBound {
  mechanism: Mechanism;
  /** The earliest time at which it could make a request, or end a thread sooner than its work suggests. */
  earliestEffect(): number;
}

const never = (): number => Infinity;

/** Undefined for a mechanism of which nothing is known. */
export function mechanismBoundOf(mechanism: Mechanism): MechanismBound | undefined {
  if (isExactly(mechanism, ProcessControl)) return { mechanism, earliestEffect: () => mechanism.dueAt };
  // While a pool shrinks, any event may free a processor.
  if (isExactly(mechanism, Lending))
    return { mechanism, earliestEffect: () => (mechanism.isShrinking ? 0 : Infinity) };
  const neverOutpacesWork = [Io, GangScheduler, FluidSharing, BandwidthSharing].some((Class) =>
    isExactly<unknown>(mechanism, Class),
  );
  return neverOutpacesWork ? { mechanism, earliestEffect: never } : undefined;
}
