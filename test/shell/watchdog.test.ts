import { expect, test } from 'vitest';
import { CutShortError, OutOfPatienceError, Watchdog } from '../../dist/src/shell/watchdog.js';

/** What ends each try of an endless loop that gets so many seconds of work done. The patience is 0.02. */
function verdicts(...worked) {
  const readings = worked.flatMap((seconds) => [0, seconds]);
  const watchdog = new Watchdog({ seconds: 0.02, clock: () => readings.shift() });
  return worked.map(() => {
    try {
      return watchdog.shield(() => {
        for (;;);
      });
    } catch (error) {
      return error.constructor;
    }
  });
}

test('a run hangs when it has worked for its patience without ending a job', () => {
  let now = 0;
  const watchdog = new Watchdog({ seconds: 10, clock: () => now });
  watchdog.shield(() => {});
  now = 9;
  watchdog.check(1);
  now = 18;
  watchdog.check(1);
  now = 20;
  expect(() => watchdog.check(1)).toThrow('no job has ended in 10 s');
});

test('an endless loop is a hang only once it has had its share of the processor', () => {
  expect(verdicts(0.02)).toEqual([OutOfPatienceError]);
  expect(verdicts(0.015, 0, 0.02)).toEqual([CutShortError, CutShortError, OutOfPatienceError]);
});

test('a burst that blocks twice is a hang, though it does no work', () => {
  expect(verdicts(0, 0)).toEqual([CutShortError, OutOfPatienceError]);
});
