import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { PerfettoTrace } from '../../dist/src/report/perfetto.js';
import { numapool } from '../helpers/cli.js';
import { readChart } from '../helpers/read-chart.js';

/** Runs a scenario with every output, and reads them back. Times are in units. */
export async function outputsOf(scenario, folder, args = []) {
  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  writeFileSync(path('scenario.json'), JSON.stringify(scenario));
  const { stdout } = await numapool([
    ...['run', path('scenario.json'), '--engine', 'inline', ...args],
    ...['--report', path('run.html'), '--trace', path('trace.json'), '--pools-csv', path('pools.csv')],
  ]);
  const { traceEvents } = JSON.parse(read('trace.json'));
  const names = new Map(
    traceEvents.flatMap(({ name, pid, args }) => (name === 'process_name' ? [[pid, args.name]] : [])),
  );
  const events = traceEvents.map((event) => ({
    ...event,
    process: names.get(event.pid),
    time: event.ts / 1e6,
  }));
  const chart = (name, options) => readChart(read(`run-${name}.svg`), options);
  return {
    stdout,
    hasChart: (name) => existsSync(path(`run-${name}.svg`)),
    text: read('run.html').replace(/<(style|script).*?<\/\1>|<[^>]*>/gs, ''),
    pools: parse(read('pools.csv'), { columns: true, cast: true }),
    chart,
    slices: events
      .filter(({ ph }) => ph === 'X')
      .map((slice) => ({ ...slice, until: slice.time + slice.dur / 1e6 })),
    instants: events.filter(({ ph }) => ph === 'i'),
    flows: (wanted) =>
      events
        .filter(({ ph, name }) => ph === 's' && name === wanted)
        .map((start) => {
          const end = events.find(({ ph, id }) => ph === 'f' && id === start.id);
          return { from: start.process, to: end.process, at: [start.time, end.time], ...start.args };
        }),
    /** How many processors of each pool have a colour in the timeline. */
    processorsAt(time, colour) {
      const { boxes } = chart('timeline');
      const own = boxes.filter(({ fill, x: [from, to] }) => fill === colour && from < time && time < to);
      return boxes
        .filter(({ fill }) => fill === 'none')
        .map((lane) => {
          const inside = own.filter(({ top, bottom }) => top >= lane.top && bottom <= lane.bottom);
          const height = inside.reduce((sum, { top, bottom }) => sum + bottom - top, 0);
          return Math.round((scenario.system.poolSize * height) / (lane.bottom - lane.top));
        });
    },
  };
}

export async function traceOn(plan, options) {
  const lines = [];
  const { recorder } = new PerfettoTrace(plan, { write: (text) => lines.push(text) });
  await simulate(plan, { ...options, watcher: recorder });
  return lines.join('');
}
