/** Fluid pools and memory bandwidth, written a second time: every thread by itself, and bisection for the wait. */
const sum = (values) => values.reduce((total, value) => total + value, 0);
export const TOLERANCE = 1e-6;

/** Gives each thread, which has its work `left` and a `demand`, a `rate`. Returns the ticks until the first ends. */
export function setRates(threads, { size, limit, efficiency = 1 }) {
  const share = threads.length <= size ? 1 : (size / threads.length) * efficiency;
  const traffic = (wait) => sum(threads.map(({ demand = 0 }) => (share * demand) / (1 + demand * wait)));
  const delivered = traffic(0) / (1 + (traffic(0) / limit) ** 4) ** 0.25;
  let [low, high] = [0, 1e6];
  for (let step = 0; step < 90; step++) {
    const middle = (low + high) / 2;
    if (traffic(middle) > delivered) low = middle;
    else high = middle;
  }
  for (const thread of threads) thread.rate = share / (1 + (thread.demand ?? 0) * low);
  return Math.min(...threads.map(({ left, rate }) => Math.max(1, Math.ceil((left - TOLERANCE) / rate))));
}

/** Lets the threads work, and returns those that are done. */
export function work(threads, ticks) {
  for (const thread of threads) thread.left -= thread.rate * ticks;
  return threads.filter(({ left }) => left <= TOLERANCE);
}

export function bandwidthOf(job, { classes = [], bandwidth = 0 }) {
  const own = classes.find(({ name }) => name === job.class) ?? classes[0];
  return job.bandwidth ?? own?.bandwidth ?? bandwidth;
}
