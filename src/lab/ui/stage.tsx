import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { describeFaults } from '../../report/faults.js';
import type { Frame, Selection } from '../live/frame.js';
import { presentIn } from '../picture/cells.js';
import { Painter } from '../picture/painter.js';
import type { Outline } from '../scenario/outline.js';
import { LACKS_FILE } from '../scenario/problems.js';
import type { Player } from '../session/player.js';
import { withNotice } from '../session/state.js';
import { FileButton } from './drop-zone.js';
import type { LabProps } from './hooks.js';
import { Transport } from './transport.js';

export function Stage({ session, state }: LabProps): VNode {
  const { player } = session;
  const { refusal, notice, outline } = state;
  return (
    <section class="stage" aria-label="The machine">
      <div role="alert">
        {notice && (
          <p class="problem">
            {notice}
            <button type="button" onClick={() => session.update((now) => withNotice(now, undefined))}>
              Dismiss
            </button>
          </p>
        )}
        {refusal && (
          <p class="problem">
            {refusal}
            {outline && <span>The picture shows the last scenario that could run.</span>}
            {refusal.includes(LACKS_FILE) && <FileButton session={session} />}
          </p>
        )}
      </div>
      <div class="frame">
        <Picture player={player} summary={outline?.summary ?? 'No machine yet'} />
        <Transport player={player} />
      </div>
      {outline && <Legend outline={outline} />}
      {outline && outline.scenario.policy.balancer !== 'none' && (
        <p class="aside">
          Moves and the balancer’s messages are not drawn. A thread that moves reappears in its new pool.
        </p>
      )}
      {outline && describeFaults(outline.scenario).length > 0 && (
        <p class="aside">Faults act on this run, but of them only a paused pool is marked.</p>
      )}
    </section>
  );
}

function Picture({ player, summary }: { player: Player; summary: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<Painter | null>(null);
  useLayoutEffect(() => {
    const own = new Painter(canvas.current as HTMLCanvasElement);
    painter.current = own;
    own.refresh();
    addEventListener('resize', () => own.refresh());
    // A scroll bar that comes or goes changes the width, with no event. Drawing may change the height in turn.
    new ResizeObserver(() => requestAnimationFrame(() => own.refresh())).observe(document.body);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => own.refresh());
    return player.view.subscribe((view) => view && own.draw(view));
  }, [player]);

  function onKeyDown(event: KeyboardEvent): void {
    const view = player.view.value;
    const selection =
      view && selectionAfterKey(event.key, view.selection, view.frame, view.outline.isHeatMap);
    if (selection) player.select(selection);
    else if (event.key === ' ') player.setPlaying(!view?.isPlaying);
    else return;
    event.preventDefault();
  }

  return (
    <div class="picture">
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={`${summary}. Up and down pick a pool, left and right a processor, and Enter follows its job.`}
        onClick={({ offsetX: x, offsetY: y }) => player.select(painter.current?.selectionAt({ x, y }) ?? {})}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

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

function Legend({ outline }: { outline: Outline }): VNode {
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

/** The neighbour of an item in a circle. With no item, it is the first or the last. */
function beside(items: number[], item: number | undefined, direction: 1 | -1): number | undefined {
  const index = items.indexOf(item as number);
  return items.at(index < 0 ? Math.min(0, direction) : (index + direction) % items.length);
}

/** What a key picks in the picture. Undefined for a key that means nothing there. */
export function selectionAfterKey(
  key: string,
  selection: Selection,
  frame: Frame,
  isHeatMap: boolean,
): Selection | undefined {
  const pools = [...frame.pools.keys()].filter((number) => frame.pools[number].size > 0);
  const { pool = pools[0], processor } = selection;
  const { processors, shares } = frame.pools[pool];
  const direction = key === 'ArrowDown' || key === 'ArrowRight' ? 1 : -1;
  const isSideways = key === 'ArrowLeft' || key === 'ArrowRight';
  if (key === 'Escape') return {};
  if (key === 'Enter') return { pool, processor, job: processors[processor ?? 0]?.job ?? shares[0]?.job };
  if (!key.startsWith('Arrow')) return undefined;
  if (!isSideways || isHeatMap) return { pool: beside(pools, selection.pool, direction) };
  if (processors.length === 0)
    return {
      pool,
      job: beside(
        shares.map(({ job }) => job),
        selection.job,
        direction,
      ),
    };
  return {
    pool,
    processor: beside(
      presentIn(frame.pools[pool]).map(({ number }) => number),
      processor,
      direction,
    ),
  };
}
