import type { Frame, Selection } from '../live/frame.js';
import { presentIn } from '../picture/cells.js';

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
