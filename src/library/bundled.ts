import { PolicyError } from '../core/placement/guarded.js';
import { InputError, messageOf, RunError } from '../core/support/errors.js';

/** A bundler that writes CommonJS leaves no URL at all. */
const IS_BUNDLED = !String(import.meta.url).endsWith('/library/bundled.js');

/** Workers start from numapool's own files, which a bundler leaves behind. It then fails in many ways, all obscure. */
export async function explainingBundler<Result>(
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!IS_BUNDLED || signal?.aborted || error instanceof InputError || error instanceof PolicyError)
      throw error;
    throw new RunError(
      'numapool is bundled into this program, and its worker threads need its own files; keep it external to the ' +
        `bundle (with esbuild, --external:numapool), or run with engine: "inline". The failure was: ${messageOf(error)}`,
      { cause: error },
    );
  }
}
