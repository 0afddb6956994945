import type { Random } from '../../../core/kernel/random.js';
import type { ScenarioInput } from '../../../core/schema/scenario.js';

/** One section of a scenario, as a file would give it. */
export type Section<Name extends keyof ScenarioInput> = NonNullable<ScenarioInput[Name]>;

export class Dice {
  constructor(readonly draw: Random) {}

  chance(probability: number): boolean {
    return this.draw() < probability;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.draw() * (high - low + 1));
  }

  pick<const Choices extends unknown[]>(...choices: Choices): Choices[number] {
    return choices[this.between(0, choices.length - 1)];
  }
}
