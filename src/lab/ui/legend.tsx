import type { VNode } from 'preact';
import { canLoseMessages, chargesForReading } from '../../report/faults.js';
import { isHeatMap, sizesIn } from '../live/frame.js';
import type { View } from '../picture/painter.js';
import type { Player } from '../session/player.js';
import { useView } from './hooks.js';

/** Each entry's symbol, which the style sheet draws, and its meaning. It is false if the scenario cannot show it. */
type Entries = Record<string, string | false>;

export function legendFor({ outline: { scenario }, frame }: Pick<View, 'outline' | 'frame'>): Entries {
  const { policy, system, coordination, faults } = scenario;
  const { latency, decisionTime, structure, root, information } = coordination;
  const asTiles = isHeatMap(sizesIn(frame));
  const hasLatency = latency > 0 || (structure === 'tree' && Boolean(root.latency));
  const balances = policy.balancer !== 'none';
  const pausesCoordinator = faults.pauses?.some(({ coordinator }) => coordinator !== undefined) ?? false;
  const canWait =
    decisionTime > 0 || Boolean(root.decisionTime) || policy.admission !== 'immediate' || pausesCoordinator;
  const tiles = {
    idle: 'idle pool',
    thread: 'full pool',
    crowded: 'more threads than processors',
    number: 'its load, where that fits',
    corner: 'believed load, if wrong',
  };
  const threads: Entries =
    policy.inPool === 'fluid'
      ? { share: 'a job’s share', stall: system.bandwidth !== undefined && 'waiting for memory' }
      : { thread: 'thread', master: 'a job’s start or end', queued: 'run queue' };
  const cards = {
    ...threads,
    guest: balances && 'guest from another pool',
    idle: 'idle',
    believed: 'believed load',
  };
  return {
    ...(asTiles ? tiles : cards),
    flash: latency === 0 && !asTiles && 'instant message',
    message: hasLatency && 'message about a job',
    report: hasLatency && `${information === 'tokens' ? 'token' : 'load report'} or other message`,
    move: balances && 'threads that move',
    lost: canLoseMessages(scenario) && 'lost message',
    paused: Boolean(faults.pauses?.length) && 'paused',
    cut: Boolean(faults.cuts?.length) && 'cut off',
    waiting: canWait && 'jobs that wait',
    unread: (chargesForReading(scenario) || pausesCoordinator) && 'unread messages',
  };
}

export function Legend({ player }: { player: Player }): VNode | null {
  const view = useView(player);
  if (!view) return null;
  return (
    <ul class="legend" aria-label="Legend">
      {Object.entries(legendFor(view)).map(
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
