import * as z from 'zod';
import { LIMITS } from '../support/limits.js';
import { duration, number, period, section, whole } from './fields.js';

const outage = z.strictObject({
  pool: whole(0, LIMITS.processors).optional().describe("The pool's number. Give this or `coordinator`."),
  coordinator: whole(0, LIMITS.processors).optional().describe("The coordinator's number."),
  at: duration().describe('When it begins.'),
  for: period().describe('How long it lasts.'),
  every: period().optional().describe('Time from one beginning to the next. If left out, it happens once.'),
});

const outages = z.array(outage).max(LIMITS.outages);

export const faultsSchema = section({
  loss: number(0, 1)
    .default(0)
    .describe('The chance that one attempt to send a message is lost. It must be below 1.'),
  resendAfter: period()
    .optional()
    .describe(
      'Time after which a lost reliable message is sent again. If left out, four times `coordination.latency`.',
    ),
  jitter: duration().default(0).describe('The mean of an exponential delay that is added to each message.'),
  cuts: outages
    .optional()
    .describe('Times at which a pool or coordinator can neither send nor be sent a message.'),
  pauses: outages.optional().describe('Times at which a pool or coordinator does nothing at all.'),
});

export type FaultSettings = z.output<typeof faultsSchema>;
export type WrittenOutage = z.output<typeof outage>;
