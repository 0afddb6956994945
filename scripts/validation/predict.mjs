/** Turns measurements of real machines into scenarios, and runs them. */
import { run } from '../../dist/src/index.js';

const WORK = 1000;
/** Stands for no limit, where a curve shows none. */
const AMPLE = 1e12;

/** When each job ends, if all start together and get all their threads. Threads fill one pool before the next. */
async function endsOf(system, jobs, overheads = { model: 'none' }) {
  const scenario = {
    system,
    workload: {
      initWork: 0,
      finalWork: 0,
      spread: 0,
      classes: jobs.map((_, index) => ({ name: String(index) })),
      jobs: jobs.map(({ threads, bandwidth, work = WORK }, index) => ({
        arrival: 0,
        parallelism: threads,
        work: threads * work,
        bandwidth,
        class: String(index),
      })),
    },
    policy: { inPool: 'fluid', spanning: 'unlimited', minParallelism: 1 },
    overheads,
  };
  const { metrics } = await run(scenario, { engine: 'inline' });
  return metrics.classes.map(({ meanResponseTime }) => meanResponseTime);
}

/** The rule says that traffic⁻⁴ = demand⁻⁴ + limit⁻⁴, so one core and one full node give both unknowns. */
function calibrated(oneCore, fullNode, cores) {
  const perDemand = (oneCore ** -4 - fullNode ** -4) / (1 - cores ** -4);
  const perLimit = oneCore ** -4 - perDemand;
  return { demand: perDemand ** -0.25, limit: perLimit > 0 ? perLimit ** -0.25 : AMPLE };
}

/** The points of one machine and loop, apart from the two that calibrate it. */
export async function predictCurve(rows) {
  const [{ machine, kernel, coresPerNode }] = rows;
  const [oneCore, fullNode] = [1, coresPerNode].map((cores) => rows.find((row) => row.cores === cores)?.GBps);
  if (!(fullNode > oneCore)) {
    throw new Error(`${kernel} on ${machine} needs a figure for one core, and a higher one for a full node`);
  }
  const { demand, limit } = calibrated(oneCore, fullNode, coresPerNode);
  const points = [];
  for (const { cores, GBps } of rows.filter(({ cores }) => cores !== 1 && cores !== coresPerNode)) {
    const pools = Array(Math.ceil(cores / coresPerNode)).fill(coresPerNode);
    const traffic = async (system, bandwidth) =>
      (cores * bandwidth * WORK) / (await endsOf(system, [{ threads: cores, bandwidth }]))[0];
    points.push({
      measured: GBps,
      predicted: await traffic({ pools, bandwidth: limit * pools.length }, demand),
      without: await traffic({ pools }, oneCore),
    });
  }
  return points;
}

/** A program's time with half of each socket, beside another that outlasts it. Two processors stand for a socket. */
export async function predictPair(program, neighbour, measured) {
  const timeOn = async (system) => {
    const [alone] = await endsOf(system, [{ threads: 2, bandwidth: program.demand / 2 }]);
    const [shared] = await endsOf(system, [
      { threads: 1, bandwidth: program.demand / 2 },
      { threads: 1, bandwidth: neighbour.demand / 2, work: 1000 * WORK },
    ]);
    return (program.aloneSeconds * shared) / alone;
  };
  return {
    measured,
    alone: program.aloneSeconds,
    predicted: await timeOn({ pools: [2], bandwidth: 1 }),
    without: await timeOn({ pools: [2] }),
  };
}

/** Two sockets, at the distance that firmware usually gives. */
function twoSockets(cores, nodesPerPool, bandwidth) {
  const numaNodes = [
    { id: 0, cpus: `0-${cores - 1}`, distances: [10, 21] },
    { id: 1, cpus: `${cores}-${2 * cores - 1}`, distances: [21, 10] },
  ];
  return { topology: { kind: 'listed', numaNodes }, nodesPerPool, bandwidth };
}

/** How many times as fast a socket's worth of threads is when spread over two sockets. */
export async function predictSpreading({ cores, oneCore, compact, spread }) {
  const { demand, limit } = calibrated(oneCore, compact, cores);
  const gain = async (bandwidth, model) => {
    const timeIn = async (nodes) =>
      (
        await endsOf(twoSockets(cores, nodes, bandwidth), [{ threads: cores, bandwidth: demand }], { model })
      )[0];
    return (await timeIn(1)) / (await timeIn(2));
  };
  return {
    measured: spread / compact,
    predicted: await gain(2 * limit, 'none'),
    withDistance: await gain(2 * limit, 'distance'),
    without: await gain(undefined, 'distance'),
  };
}

/** One thread's time in a pool of two sockets, from its times near its memory and far from it. */
export async function predictUnpinned({ near, far }) {
  const overheads = { memoryShare: (far / near - 1) / (21 / 10 - 1) };
  return (await endsOf(twoSockets(1, 2), [{ threads: 1, work: near }], overheads))[0];
}
