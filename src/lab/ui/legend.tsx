import type { VNode } from 'preact';
import type { Outline } from '../scenario/outline.js';

/** Each entry's symbol, which the style sheet draws, and its meaning. */
function entriesFor({
  isHeatMap,
  scenario: { policy, system, coordination },
}: Outline): Record<string, string | false> {
  const message = coordination.latency > 0 && 'message';
  if (isHeatMap) {
    return {
      idle: 'idle pool',
      thread: 'full pool',
      crowded: 'more threads than processors',
      corner: 'believed load, if wrong',
      message,
    };
  }
  const common = { idle: 'idle', believed: 'believed load', message, flash: !message && 'instant message' };
  return policy.inPool === 'fluid'
    ? { share: 'a job’s share', stall: system.bandwidth !== undefined && 'waiting for memory', ...common }
    : { thread: 'thread', master: 'a job’s start or end', queued: 'run queue', ...common };
}

export function Legend({ outline }: { outline: Outline }): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      {Object.entries(entriesFor(outline)).map(
        ([symbol, meaning]) =>
          meaning && (
            <li key={symbol}>
              <i class={symbol} />
              {meaning}
            </li>
          ),
      )}
    </ul>
  );
}
