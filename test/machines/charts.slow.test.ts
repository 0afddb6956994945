import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { byHand } from '../helpers/simulate.js';

const newFolder = scratchFolders();

/** Runs two jobs on one processor with a copy of the build, after an edit to one of its charts. */
async function runEdited(file, edit, liveActors) {
  const copy = newFolder();
  for (const path of ['dist/src', 'dist/machines', 'package.json']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const [[name, chart]] = Object.entries(await import(`${ROOT}dist/machines/${file}.js`));
  const config = JSON.parse(JSON.stringify(chart.config));
  edit(config.states);
  writeFileSync(
    join(copy, `dist/machines/${file}.js`),
    `import { createMachine } from 'xstate'; export const ${name} = createMachine(${JSON.stringify(config)});`,
  );
  const { Simulation } = await import(join(copy, 'dist/src/index.js'));
  const finishes = [];
  const simulation = new Simulation(byHand([1], Array(2).fill([0, 1, 30])), { engine: 'inline', liveActors });
  await simulation.on('job', ({ finish }) => finishes.push(finish)).run();
  return finishes;
}

describe.each([
  ['compiled', false],
  ['live', true],
])('with %s charts', (_name, liveActors) => {
  test.each([
    [[], 'is round-robin', [50, 60]],
    [['rotate', 'rotateWhilePlain'], 'is first come, first served', [30, 60]],
  ])('a processor without the transitions %j %s', async (dropped, _behaviour, finishes) => {
    const drop = ({ slicing }) => {
      slicing.on.timeUp = slicing.on.timeUp.filter(({ actions }) => !dropped.includes(actions));
    };
    expect(await runEdited('processor', drop, liveActors)).toEqual(finishes);
  });

  test.each([
    ['processor', 'coasting', 'timeUp'],
    ['run-queue', 'occupied', 'taken'],
    ['job', 'awaitingDecision', 'decided'],
    ['coordinator', 'deciding', 'requested'],
  ])('an event that the %s chart no longer accepts is an error', async (file, state, event) => {
    const refuse = (states) => {
      // Another state keeps the event, so that the chart still knows of it.
      states.unused = { on: { [event]: {} } };
      delete states[state].on[event];
    };
    await expect(runEdited(file, refuse, liveActors)).rejects.toThrow(
      `does not accept "${event}" in the state "${state}"`,
    );
  });
});
