/** The part of the page's address after `#`. It holds a scenario's text, and never the files that it names. */
import { TOUR } from './tour.js';

export interface Link {
  /** The tour's step, from 0. */
  step?: number;
  /** Left out while it is the step's own, or the page's own. */
  text?: string;
}

export function hashOf({ step, text }: Link): string {
  const fields = new URLSearchParams();
  if (step !== undefined) fields.set('tour', String(step + 1));
  if (text !== undefined) fields.set('scenario', text);
  return `#${fields}`;
}

export function linkIn(hash: string): Link {
  const fields = new URLSearchParams(hash.slice(1));
  const step = Number(fields.get('tour')) - 1;
  return { step: TOUR[step] ? step : undefined, text: fields.get('scenario') ?? undefined };
}
