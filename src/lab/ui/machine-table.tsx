import type { VNode } from 'preact';
import { capitalised, plural } from '../../core/support/words.js';
import { type Actor, nameOf } from '../../report/actors.js';
import { outagesIn, poolsIn, type Selection } from '../live/frame.js';
import { beliefOf, coordinatorOf, outagesInWords } from '../picture/scene.js';
import type { Player } from '../session/player.js';
import { useView } from './hooks.js';
import { JobChips } from './job-chips.js';

const MOST_ROWS = 64;

/** The picture for those who cannot see it, or who want its numbers. */
export function MachineTable({ player }: { player: Player }): VNode | null {
  const view = useView(player);
  if (!view) return null;
  const { outline, frame } = view;
  const { coordinators, jobs } = frame;
  const pools = poolsIn(frame);
  function pick(selection: Selection): void {
    player.select(selection);
    requestAnimationFrame(() => document.getElementById('inspector')?.focus());
  }
  const table = (
    kind: Actor['kind'],
    headings: string[],
    rows: [number, ...(string | number)[]][],
  ): VNode => (
    <table>
      <thead>
        <tr>
          {[capitalised(kind), ...headings].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([number, ...cells]) => (
          <tr key={number}>
            <th scope="row">
              <button type="button" class="quiet" onClick={() => pick({ [kind]: number })}>
                {capitalised(nameOf({ kind, number }))}
              </button>{' '}
              {outagesInWords(outagesIn(frame, { kind, number }))}
            </th>
            {cells.map((cell, column) => (
              <td key={headings[column]}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
  return (
    <div class="machine-table">
      {table(
        'pool',
        ['Processors', 'Load', 'Believed', ...(coordinators.length > 1 ? ['Coordinator'] : [])],
        pools.slice(0, MOST_ROWS).map((pool) => {
          const own = frame.pools[pool];
          const owner = coordinators.length > 1 ? [coordinatorOf(pool, outline, frame) ?? 'all'] : [];
          return [pool, own.size, own.load, beliefOf(own) ?? 'unknown', ...owner];
        }),
      )}
      <div>
        {table(
          'coordinator',
          ['Waiting jobs', 'Unread messages'],
          coordinators.map(({ undecided, unadmitted, unread }, number) => [
            number,
            undecided + unadmitted,
            unread,
          ]),
        )}
        <p class="aside">
          The system holds {plural(jobs.length, 'job')}.
          {pools.length > MOST_ROWS && ' The arrow keys reach the other pools in the picture.'}
        </p>
        <JobChips jobs={jobs} onPick={(job) => pick({ job })} />
      </div>
    </div>
  );
}
