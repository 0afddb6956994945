import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Frame, isHeatMap, poolsIn, type Selection, sizesIn } from '../live/frame.js';
import { presentIn } from '../picture/cells.js';
import { Painter } from '../picture/painter.js';
import { LACKS_FILE } from '../scenario/problems.js';
import type { Player } from '../session/player.js';
import { withNotice } from '../session/state.js';
import { FileButton } from './drop-zone.js';
import type { LabProps } from './hooks.js';
import { Legend } from './legend.js';
import { StageNotes } from './stage-notes.js';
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
      <Legend player={player} />
      <StageNotes session={session} state={state} />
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
    const selection = view && selectionAfterKey(event.key, view.selection, view.frame);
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
        aria-label={`${summary}. Up and down pick a pool or a coordinator, left and right a processor, and Enter follows its job.`}
        onClick={({ offsetX: x, offsetY: y }) => player.select(painter.current?.selectionAt({ x, y }) ?? {})}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

/** The neighbour of an item in a circle. With no item, it is the first or the last. */
function beside(items: number[], item: number | undefined, direction: 1 | -1): number | undefined {
  const index = items.indexOf(item as number);
  return items.at(index < 0 ? Math.min(0, direction) : (index + direction) % items.length);
}

/** Up and down go round the pools, and then the coordinators. */
function actorBeside({ pool, coordinator }: Selection, frame: Frame, direction: 1 | -1): Selection {
  const pools = poolsIn(frame);
  const count = frame.pools.length;
  if (pool === undefined && coordinator === undefined) return { pool: beside(pools, undefined, direction) };
  const actors = [...pools, ...frame.coordinators.map((_, number) => count + number)];
  const next = beside(actors, pool ?? count + (coordinator as number), direction) as number;
  return next < count ? { pool: next } : { coordinator: next - count };
}

/** What a key picks in the picture. Undefined for a key that means nothing there. */
export function selectionAfterKey(key: string, selection: Selection, frame: Frame): Selection | undefined {
  const { pool = poolsIn(frame)[0], processor, coordinator } = selection;
  const { processors, shares } = frame.pools[pool];
  const direction = key === 'ArrowDown' || key === 'ArrowRight' ? 1 : -1;
  const isSideways = key === 'ArrowLeft' || key === 'ArrowRight';
  if (key === 'Escape') return {};
  if (key === 'Enter' && coordinator !== undefined) return selection;
  if (key === 'Enter') return { pool, processor, job: processors[processor ?? 0]?.job ?? shares[0]?.job };
  if (!key.startsWith('Arrow')) return undefined;
  if (!isSideways || coordinator !== undefined || isHeatMap(sizesIn(frame)))
    return actorBeside(selection, frame, direction);
  const [jobs, present] = [
    [...new Set(shares.map(({ job }) => job))],
    presentIn(frame.pools[pool]).map(({ number }) => number),
  ];
  return processors.length === 0
    ? { pool, job: beside(jobs, selection.job, direction) }
    : { pool, processor: beside(present, processor, direction) };
}
