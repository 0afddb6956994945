/** The program of both workers: the one that plays the live run, and the one that measures whole runs. */
import '../no-eval.js';
import type { Plan } from '../../core/scenario/plan.js';
import { messageOf } from '../../core/support/errors.js';
import { Playback } from '../live/playback.js';
import { costAnswerOf } from '../results/cost.js';
import { curveFor, fillCurve } from '../results/curve.js';
import { outcomeOf, sweptSamplesOf } from '../results/outcome.js';
import { withDroppedFile } from '../scenario/drop.js';
import type { Files, ScenarioText } from '../scenario/input.js';
import { outlineOf } from '../scenario/outline.js';
import { planOfInput } from '../scenario/plan.js';
import type { Call, Reply, Results, Service } from './protocol.js';

function createService(report: (results: Results) => void): Service {
  let files: Files = new Map();
  let playback: Playback;
  const planFor = (scenario: ScenarioText): Promise<Plan> => planOfInput({ ...scenario, files });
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
    drop: (scenario, name, bytes, shown) => withDroppedFile({ ...scenario, files }, name, bytes, shown),
    run: async (scenario) => outcomeOf(await planFor(scenario)),
    async measure(scenario, earlier) {
      const plan = await planFor(scenario);
      const outcome = await outcomeOf(plan, (fraction) => report({ fraction }));
      report({ outcome, curve: curveFor(plan, outcome, earlier) });
    },
    sample: async (scenario) => sweptSamplesOf(await planFor(scenario)),
    cost: async (scenario, outcome) =>
      costAnswerOf(await planFor(scenario), outcome, (fraction) => report({ fraction })),
    async complete(scenario, begun) {
      for await (const curve of fillCurve(begun, { ...scenario, files })) report({ curve });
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
