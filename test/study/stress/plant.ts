import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { StressHarness } from '../../../dist/src/study/stress/harness.js';

/**
 * Replaces a method on this thread, and gives a function that restores it. `fault` is given the real method, bound, and
 * its arguments. A getter counts as a method.
 */
export async function plant(file, path, fault) {
  const [className, name] = path.split('.');
  const { prototype } = (await import(new URL(`../../../dist/src/${file}.js`, import.meta.url).href))[
    className
  ];
  const original = Object.getOwnPropertyDescriptor(prototype, name);
  const real = original.get ?? original.value;
  function faulty(...args) {
    return fault.call(this, real.bind(this), ...args);
  }
  Object.defineProperty(prototype, name, original.get ? { get: faulty } : { value: faulty });
  return () => void Object.defineProperty(prototype, name, original);
}

/** The failures among the first cases, of those whose text matches a pattern. Workers have no planted fault, and are left out. */
export async function* failures(cases, mark = '') {
  const harness = new StressHarness();
  for (let index = 0; index < cases; index++) {
    const data = hardCase(1, index);
    if (!new RegExp(mark).test(JSON.stringify(data))) continue;
    const failure = await harness.test(await planOfData(data), 2, false);
    if (failure) yield { index, ...failure };
  }
}
