/**
 * Mistakes that are easy to make, and that most runs would not show. Each is a name, a file, a method, its faulty form,
 * and a pattern that spares the test the cases in which it cannot show.
 */
const LOOKAHEAD = 'core/engines/conservative/lookahead/lookahead';
const SLICING = 'core/engines/conservative/lookahead/time-slicing';

export const SUBTLE_FAULTS = [
  // The network.
  [
    'a resent message leaves in a cut',
    'core/network/faults',
    'Faults.arrivalOf',
    function (real, sender, to, latency, isDatagram) {
      const failures = this.failedAttempts(sender);
      if (isDatagram || failures === 0) return real(sender, to, latency, isDatagram);
      this.failedAttempts = () => 0;
      const arrival = real(sender, to, latency + failures * this.options.resendAfter, isDatagram);
      delete this.failedAttempts;
      return arrival;
    },
    'loss.*cuts',
  ],
  [
    'a message overtakes one that is being resent',
    'core/network/faults',
    'Faults.arrivalOf',
    function (real, ...message) {
      if (this.options.jitter === 0) this.order.arrivalOf = (_sender, _to, time) => time;
      return real(...message);
    },
    'loss',
  ],
  [
    "only the sender's cuts count where both ends have some",
    'core/network/faults',
    'Faults.cutsOf',
    function (real, from, to) {
      return this.options.cuts.get(from) ?? real(from, to);
    },
    'cuts',
  ],
  [
    'a link between pools is taken to be as slow as one to a coordinator',
    'core/model/address-map',
    'AddressMap.leastProtocolLatency',
    function (real, one, other) {
      return Math.max(real(one, other), this.leastCommandLatency);
    },
    'poolLatency',
  ],

  // Lookahead.
  [
    'new threads are taken only to delay others, in a pool with bandwidth',
    'core/engines/conservative/message-bounds',
    'MessageBounds.allowForCommand',
    (real, command, arrival, bounds) => real(command, arrival, bounds, true),
    'bandwidth',
  ],
  [
    'a very long queue is taken to hold no thread that can end soon',
    SLICING,
    'TimeSlicingLookahead.firstStopNearFrontOfQueues',
    function (real) {
      this.waitingBound = () => Infinity;
      return real();
    },
    '"arrival":[03],.*"arrival":[03],',
  ],
  [
    "the floor under a pool's load sinks too late",
    'core/engines/conservative/on-demand-reports',
    'FloorSchedule.set',
    (real, pool, floor, lastStops) => real(pool, floor, lastStops.slice().fill(lastStops[0])),
    '"latency":0,',
  ],
  [
    'a new thread is taken to have no less than the mean work',
    'core/engines/conservative/message-bounds',
    'MessageBounds.leastTicksOf',
    function (real, command) {
      return real({ ...command, threadWork: command.threadWork + this.parameters.spread });
    },
    '"spread":1',
  ],

  // Moves.
  [
    'a thread may move twice',
    'core/model/pool/entities',
    'Thread.isMovable',
    function () {
      return this.localJob.phase === 'para';
    },
    'balancer',
  ],
  [
    'a move costs what one to the old pool would',
    'core/model/pool/protocol',
    'PoolProtocol.pack',
    function (real, thread) {
      return real(thread, this.context.number);
    },
    'topology.*balancer|"pools".*balancer',
  ],
  [
    'a share ends with its last moved thread, though its own still run',
    'core/model/pool/local-jobs',
    'LocalJobs.hasOtherThreads',
    (_real, localJob) => localJob.threadsAway > 1,
    'balancer',
  ],
  [
    "a protocol's timer is left out of a pool's bounds",
    LOOKAHEAD,
    'RemainingWorkLookahead.update',
    function (real, nextEventAt) {
      this.protocol &&= { dueAt: Infinity };
      real(nextEventAt);
    },
    'balancer',
  ],

  // Pauses.
  [
    'a coordinator goes on reading in a pause',
    'core/model/coordinator/reader',
    'Reader.pause',
    function (_real, start, end) {
      if (this.startsAt < start) this.freeAt = Math.max(this.startsAt, end - this.messageTicks);
    },
    'messageTime.*pauses',
  ],
  [
    "a pause skips a coordinator's timer to its end",
    'core/model/coordinator/protocol',
    'CoordinatorProtocol.putOff',
    function (real, ticks) {
      const { timerAt } = this;
      real(ticks);
      this.timerAt = Math.max(timerAt, this.context.now + ticks);
    },
    'central.*pauses',
  ],
  [
    "a paused pool's bounds count its present pause twice",
    'core/model/pool/pool',
    'Pool.leastTicksBehind',
    function (real) {
      return real() + (this.pauses?.length ?? 0);
    },
    'pauses',
  ],
  [
    'a report that falls in a pause is sent at its end',
    'core/model/pool/information/load-reporter',
    'RepeatingReporter.skipUntil',
    function (_real, time) {
      this.dueAt = Math.max(this.dueAt, time);
    },
    'pauses',
  ],
  [
    'a large pool keeps its bound on requests when it gets new threads',
    LOOKAHEAD,
    'RemainingWorkLookahead.boundRequests',
    function (real, changeAt, effectAt) {
      if (this.areSearchesLong) this.placementsSearched = this.context.placements;
      return real(changeAt, effectAt);
    },
    '"poolSize":(130|200)',
  ],
];
