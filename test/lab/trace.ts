import { simulate } from '../../dist/src/core/run/simulate.js';
import { outageWindows } from '../../dist/src/report/outage-windows.js';
import { Recorder } from '../../dist/src/report/recorder.js';

/** What the inline engine's trace holds up to a time, by kind. */
export async function traceOf(plan, to) {
  const kinds = ['stint', 'fluidStay', 'message', 'move', 'lost', 'outage', 'decision', 'load'];
  const trace = Object.fromEntries(kinds.map((kind) => [kind, []]));
  const sink = Object.fromEntries(kinds.map((kind) => [kind, (item) => trace[kind].push(item)]));
  const watcher = new Recorder(sink, { from: 0, to }, Infinity, (from) =>
    outageWindows(plan.parameters, from),
  );
  await simulate(plan, { engine: 'inline', watcher });
  return trace;
}
