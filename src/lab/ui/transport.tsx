import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { isHeatMap, sizesIn } from '../live/frame.js';
import type { View } from '../picture/painter.js';
import type { Player } from '../session/player.js';
import { formatClock } from './format.js';
import { useStore, useView } from './hooks.js';
import { useKeptFocus } from './kept-focus.js';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10, 100];
const ICONS = {
  play: 'M5 3l12 7-12 7z',
  pause: 'M5 3h4v14H5zM11 3h4v14h-4z',
  step: 'M4 4l9 6-9 6zM13.5 4H16v12h-2.5z',
};

function IconButton({
  icon,
  label,
  onClick,
}: {
  icon: keyof typeof ICONS;
  label: string;
  onClick(): void;
}): VNode {
  return (
    <button type="button" class="icon" aria-label={label} title={label} onClick={onClick}>
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
}

function hintFor(view: View | undefined): string {
  if (!view) return '';
  if (view.selection.job !== undefined)
    return `Following job ${view.selection.job}. Click the background to let go.`;
  return isHeatMap(sizesIn(view.frame))
    ? 'Click a pool to see its jobs, or to break it.'
    : 'Click a job to follow it, or a pool to break it.';
}

export function Transport({ player }: { player: Player }): VNode {
  const view = useView(player);
  const speed = useStore(player.speed);
  const isPlaying = view?.isPlaying ?? false;
  const seekingAt = useStore(player.seekingAt);
  const transport = useRef<HTMLDivElement>(null);
  useKeptFocus(transport, () => document.querySelector('canvas'));
  const time = seekingAt ?? view?.frame.time;
  return (
    <div class="transport" ref={transport}>
      <IconButton
        icon={isPlaying ? 'pause' : 'play'}
        label={isPlaying ? 'Pause' : 'Play'}
        onClick={() => player.setPlaying(!isPlaying)}
      />
      <IconButton icon="step" label="Step one event" onClick={() => player.step()} />
      <select
        aria-label="Speed"
        value={speed}
        onChange={({ currentTarget }) => player.speed.set(Number(currentTarget.value))}
      >
        {SPEEDS.map((own) => (
          <option key={own} value={own}>
            {own}×
          </option>
        ))}
      </select>
      <p class="caption" role="status">
        {seekingAt === undefined ? (
          (view?.frame.caption ?? hintFor(view))
        ) : (
          <>
            The run is being played up to that moment.{' '}
            <button type="button" class="quiet" onClick={() => player.giveUpSeeking()}>
              Stop here
            </button>
          </>
        )}
      </p>
      <p class="clock" data-ticks={view?.frame.time}>
        time <b>{view ? formatClock(time ?? 0, view.outline) : 0}</b>
      </p>
    </div>
  );
}
