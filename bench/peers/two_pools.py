"""The two-pool example in SimPy: a process for each job and thread, and a resource for each pool.

    two_pools.py JOBS [FILE]

Prints the mean response time of JOBS jobs after the warm-up. FILE replaces the generated arrivals with lines
of "arrival parallelism".
"""
import heapq
import math
import random
import sys

import simpy

POOLS, POOL_SIZE, WARMUP = 2, 30, 500
PROCESSORS = POOLS * POOL_SIZE
RATE, RATIO = PROCESSORS * 0.6 / 2020, 0.9627838
SERIAL_WORK, THREAD_WORK, SPREAD, SLICE = 10, 100, 10, 10
SPANNING, MIN_PARALLELISM = 0.8, 0.5
IN_POOL, SPAN_COST = 0.005 * (POOL_SIZE - 10), 0.01 * POOL_SIZE
CONTENTION, CACHE, SAME_JOB = 0.003 * (POOL_SIZE - 10), 0.005, 0.25


class Pool:
    def __init__(self, env):
        self.env = env
        self.processors = simpy.Resource(env, POOL_SIZE)
        self.free = list(range(POOL_SIZE))
        self.last_job = [None] * POOL_SIZE
        self.load = 0

    @property
    def idle(self):
        return max(0, POOL_SIZE - self.load)

    def start(self, job, work):
        self.load += 1
        return self.env.process(self.thread(job, work))

    def thread(self, job, work):
        while work > 0:
            with self.processors.request() as turn:
                yield turn
                processor = heapq.heappop(self.free)
                cost = CONTENTION + CACHE * (SAME_JOB if self.last_job[processor] == job else 1)
                self.last_job[processor] = job
                while True:
                    yield self.env.timeout(cost + min(SLICE, work))
                    work -= SLICE
                    cost = 0
                    if work <= 0 or self.processors.queue:
                        break
                heapq.heappush(self.free, processor)
        self.load -= 1


def shares(desired, home, pools):
    count = min(POOLS, max(1, math.floor(SPANNING * desired / POOL_SIZE + 0.5)))
    candidates = sorted(pools, key=lambda pool: (pool is not home, pool.load))[:count]
    idle = sum(pool.idle for pool in candidates)
    left = min(desired, max(idle, int(MIN_PARALLELISM * desired), 1))
    threads = {}
    for pool in candidates:
        threads[pool] = min(left, pool.idle)
        left -= threads[pool]
    for _ in range(left):
        threads[min(candidates, key=lambda pool: pool.load + threads[pool])] += 1
    return {pool: count for pool, count in threads.items() if count}


def job(env, number, desired, pools):
    arrival = env.now
    home = min(pools, key=lambda pool: pool.load)
    yield home.start(number, SERIAL_WORK)
    threads = shares(desired, home, pools)
    each = THREAD_WORK * desired / sum(threads.values())
    inflation = 1 + IN_POOL + SPAN_COST * (len(threads) - 1)
    yield env.all_of(
        pool.start(number, (each + random.uniform(-SPREAD, SPREAD)) * inflation)
        for pool, count in threads.items()
        for _ in range(count)
    )
    yield home.start(number, SERIAL_WORK)
    return env.now - arrival


def generated_jobs():
    arrival = 0
    while True:
        desired = 1 + int(math.log(1 - random.random()) / math.log(RATIO))
        if desired <= PROCESSORS:
            arrival += random.expovariate(RATE)
            yield arrival, desired


def listed_jobs(path):
    with open(path) as lines:
        for arrival, desired in map(str.split, lines):
            yield float(arrival), int(desired)


def mean_response_time(measured, jobs):
    env = simpy.Environment()
    pools = [Pool(env) for _ in range(POOLS)]
    responses = []
    done = env.event()

    def record(process):
        responses.append(process.value)
        if len(responses) == measured:
            done.succeed()

    def source():
        for number, (arrival, desired) in enumerate(jobs):
            yield env.timeout(max(0, arrival - env.now))
            process = env.process(job(env, number, desired, pools))
            if WARMUP <= number < WARMUP + measured:
                process.callbacks.append(record)

    env.process(source())
    env.run(done)
    return sum(responses) / measured


if __name__ == "__main__":
    random.seed(1)
    print(mean_response_time(int(sys.argv[1]), listed_jobs(sys.argv[2]) if len(sys.argv) > 2 else generated_jobs()))
