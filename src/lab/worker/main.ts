/** The program of both workers: the one that plays the live run, and the one that measures whole runs. */
import './no-eval.js';
import { messageOf } from '../../core/support/errors.js';
import type { Call, Reply } from './protocol.js';
import { createService } from './service.js';

const reply = (message: Reply): void => postMessage(message);
const service = createService((results) => reply({ results }));
let lastCall = Promise.resolve();

addEventListener('message', ({ data: { method, args } }: MessageEvent<Call>) => {
  lastCall = lastCall
    .then(async () => reply({ value: await Reflect.apply(service[method], service, args) }))
    .catch((error) => reply({ error: messageOf(error) }));
});
