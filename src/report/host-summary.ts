/** What a run cost on this computer, in words. */
import { type HostCost, isInlineFaster } from '../core/engines/host-cost.js';
import { formatNumber, plural } from '../core/support/words.js';
import { leftOut, wrapped } from './text-table.js';

const WORKERS_SHOWN = 8;

/** `hasAdvised` says that the user was told during the run that inline is faster. */
export function hostSummary(host: HostCost, hasAdvised = false): string[] {
  const { engine, workers, liveActors, wallSeconds, syncRounds, messages, bytes, byWorker } = host;
  const overall = [
    `${formatSeconds(wallSeconds)} on the ${engine} engine`,
    workers > 0 && plural(workers, 'worker'),
    liveActors && 'live actors',
    syncRounds > 0 && plural(syncRounds, 'sync round'),
  ];
  const times = byWorker
    .slice(0, WORKERS_SHOWN)
    .map(
      ({ workingSeconds, waitingSeconds }, worker) =>
        `Worker ${worker} worked ${formatSeconds(workingSeconds)} and waited ${formatSeconds(waitingSeconds)}`,
    );
  return [
    overall.filter(Boolean).join(', '),
    ...(workers > 0 ? [`${plural(messages, 'message')} and ${plural(bytes, 'byte')} between threads`] : []),
    ...times,
    ...leftOut(workers - WORKERS_SHOWN, 'worker'),
    ...(hasAdvised ? [] : engineAdvice(host)),
  ].flatMap((line) => wrapped(line));
}

export const INLINE_ADVICE = 'The workers mostly wait: --engine inline gives the same result sooner.';

export function engineAdvice({ byWorker, callingThread }: HostCost): string[] {
  return callingThread && isInlineFaster({ byWorker, callingThread }) ? [INLINE_ADVICE] : [];
}

function formatSeconds(seconds: number): string {
  return `${formatNumber(seconds, 2)} s`;
}
