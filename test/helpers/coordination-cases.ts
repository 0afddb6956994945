import fc from 'fast-check';

const oneOf = fc.constantFrom;

const design = fc.oneof(
  fc.record({
    structure: oneOf('shared', 'partitioned'),
    information: oneOf('reports', 'probes', 'tokens'),
    coordinators: oneOf(1, 2, 3),
  }),
  fc.record({
    structure: oneOf('tree'),
    coordinators: oneOf(1, 2, 3),
    root: fc.record({ latency: oneOf(0, 1, 3), decisionTime: oneOf(0, 1), summaryInterval: oneOf(1, 7) }),
  }),
  fc.record({
    structure: oneOf('shared', 'partitioned'),
    coordinators: oneOf(1, 2),
    admission: oneOf('when-idle'),
  }),
  fc.record({ admission: oneOf('fcfs', 'easy') }),
);

const job = fc.record({
  gap: oneOf(0, 0, 1, 2, 5, 0.37, 30),
  size: fc.nat(30),
  each: oneOf(0, 1, 3, 6, 7.77, 20),
});

/** Short job lists, full of ties, under every structure, kind of information and admission rule. */
export const coordinationCases = fc
  .record({
    design,
    pools: fc.array(oneOf(1, 2, 4, 5), { minLength: 6, maxLength: 6 }),
    drafts: fc.array(job, { minLength: 1, maxLength: 30, size: 'max' }),
    workload: fc.record({
      initWork: oneOf(0, 1, 4),
      finalWork: oneOf(0, 1, 4),
      spread: oneOf(0, 2),
      phases: oneOf(1, 1, 2),
    }),
    policy: fc.record({
      spanning: oneOf('none', 0.8, 'unlimited'),
      timeSlice: oneOf(1, 3, 'none'),
      ties: oneOf('lowest', 'random'),
      inPool: oneOf('round-robin', 'fluid'),
    }),
    costs: fc.record({
      latency: oneOf(0, 0, 1, 2.5),
      decisionTime: oneOf(0, 0, 1),
      loadInterval: oneOf(0, 0, 2),
      countInFlight: fc.boolean(),
    }),
  })
  .map(({ design: { admission, ...design }, pools, drafts, workload, policy, costs }) => {
    const processors = pools.reduce((sum, size) => sum + size);
    let arrival = 0;
    const jobs = drafts.map(({ gap, size, each }) => {
      arrival += gap;
      const parallelism = 1 + (size % processors);
      return { arrival, parallelism, work: each * parallelism };
    });
    return {
      system: { pools },
      workload: { ...workload, jobs },
      policy: { ...policy, admission },
      overheads: { cacheLoad: 0 },
      coordination: { ...costs, ...design, countInFlight: costs.countInFlight || admission === 'when-idle' },
    };
  });
