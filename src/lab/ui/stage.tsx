import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Painter } from '../picture/painter.js';
import { LACKS_FILE } from '../scenario/problems.js';
import type { Player } from '../session/player.js';
import { withNotice } from '../session/state.js';
import { FileButton } from './drop-zone.js';
import type { LabProps } from './hooks.js';
import { selectionAfterKey } from './keys.js';
import { Legend } from './legend.js';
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
