import { fileURLToPath } from 'node:url';

export const RELEASES = ['0.1.0', '0.2.0', '0.3.0'];

/** What a release wrote, beside the files that it was given. Never write them again. */
export const fixturesOf = (release) => fileURLToPath(new URL(`fixtures/${release}`, import.meta.url));
