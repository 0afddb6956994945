// A scheduler of your own: in each pool, the thread with the least work left goes first. Try it with:
//   numapool run scenarios/two-pools.yaml --policy scenarios/policies/shortest-remaining-first.mjs
export const name = 'shortest remaining first';

export const priority = (thread) => thread.remaining;
