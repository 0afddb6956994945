/** The program of both workers: the one that plays the live run, and the one that measures whole runs. */
import './no-eval.js';
import { messageOf } from '../../core/support/errors.js';
import { Playback } from '../live/playback.js';
import { curveFor, fillCurve } from '../results/curve.js';
import { outcomeOf } from '../results/outcome.js';
import { withDroppedFile } from '../scenario/drop.js';
import type { Files } from '../scenario/input.js';
import { outlineOf } from '../scenario/outline.js';
import { planOfInput } from '../scenario/plan.js';
import type { Call, Reply, Results, Service } from './protocol.js';

function createService(report: (results: Results) => void): Service {
  let files: Files = new Map();
  let playback: Playback;
  return {
    hold(held) {
      files = held;
    },
    async open(scenario) {
      const plan = await planOfInput({ ...scenario, files });
      const opened = new Playback(plan);
      const frame = await opened.next(0, {});
      const outline = outlineOf(plan);
      playback = opened;
      return { outline, frame };
    },
    play: (move, selection) => playback.next(move, selection),
    drop: (scenario, name, bytes) => withDroppedFile({ ...scenario, files }, name, bytes),
    run: async (scenario) => outcomeOf(await planOfInput({ ...scenario, files })),
    async measure(scenario, earlier) {
      const input = { ...scenario, files };
      const plan = await planOfInput(input);
      const outcome = await outcomeOf(plan, (fraction) => report({ fraction }));
      const begun = curveFor(plan, outcome, earlier);
      report({ outcome, curve: begun });
      for await (const curve of fillCurve(begun, input)) report({ curve });
    },
  };
}

const reply = (message: Reply): void => postMessage(message);
const service = createService((results) => reply({ results }));
let lastCall = Promise.resolve();

addEventListener('message', ({ data: { method, args } }: MessageEvent<Call>) => {
  lastCall = lastCall
    .then(async () => reply({ value: await Reflect.apply(service[method], service, args) }))
    .catch((error) => reply({ error: messageOf(error) }));
});
