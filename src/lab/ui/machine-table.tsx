import type { VNode } from 'preact';
import { plural } from '../../core/support/words.js';
import type { Selection } from '../live/frame.js';
import { beliefOf } from '../picture/scene.js';
import type { Player } from '../session/player.js';
import { useView } from './hooks.js';
import { JobChips } from './job-chips.js';

const MOST_ROWS = 64;

/** The picture for those who cannot see it, or who want its numbers. */
export function MachineTable({ player }: { player: Player }): VNode | null {
  const frame = useView(player)?.frame;
  if (!frame) return null;
  const { pools, jobs } = frame;
  function pick(selection: Selection): void {
    player.select(selection);
    requestAnimationFrame(() => document.getElementById('inspector')?.focus());
  }
  return (
    <div class="machine-table">
      <table>
        <thead>
          <tr>
            {['Pool', 'Processors', 'Load', 'Believed'].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {pools.slice(0, MOST_ROWS).map((own, pool) => (
            <tr key={pool}>
              <th scope="row">
                <button type="button" class="quiet" onClick={() => pick({ pool })}>
                  Pool {pool}
                </button>
              </th>
              <td>{own.size}</td>
              <td>{own.load}</td>
              <td>{beliefOf(own) ?? 'unknown'}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div>
        <p class="aside">
          The system holds {plural(jobs.length, 'job')}.
          {pools.length > MOST_ROWS && ' The arrow keys reach the other pools in the picture.'}
        </p>
        <JobChips jobs={jobs} onPick={(job) => pick({ job })} />
      </div>
    </div>
  );
}
