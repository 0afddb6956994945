import { InputError } from '../../support/errors.js';

/** A log that can be read once the user has filled in some keys of `workload.traceOptions`. */
export class MissingOptionError extends InputError {
  constructor(
    message: string,
    /** The values to choose from, and the keys to set to one of them, such as `columns.arrival`. */
    readonly choices: readonly string[],
    readonly keys: readonly string[],
  ) {
    super(message);
  }
}
