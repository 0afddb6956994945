import { describe, expect, test, vi } from 'vitest';
import { endSessions, membersOf } from '../../dist/src/launch/processes/end-sessions.js';
import { liveProcess } from '../../dist/src/launch/processes/process-table.js';
import { LINUX, needs } from '../helpers/needs.js';

test("a session's processes are found with those of the sessions that they made, and no others", () => {
  const processes = [
    [1, 0, 1],
    [10, 1, 10],
    [20, 10, 20],
    [21, 20, 20],
    [22, 1, 20],
    [30, 21, 30],
    [31, 1, 30],
    [40, 31, 40],
    [50, 10, 50],
  ].map(([id, parent, session]) => ({ id, parent, session }));
  expect(membersOf(new Set([20]), processes).map(({ id }) => id)).toEqual([20, 21, 22, 30, 31, 40]);
});

describe('ending sessions', () => {
  needs(LINUX);

  test("never signals for the ids 0, 1 and -1, or the launcher's own", async () => {
    const kill = vi.spyOn(process, 'kill').mockReturnValue(true);
    const leaders = [0, 1, -1, Number.NaN, process.pid, liveProcess(process.pid).session];
    await endSessions(leaders.map((leader) => ({ leader, pipes: [] })));
    expect(kill).not.toHaveBeenCalled();
    kill.mockRestore();
  });
});
