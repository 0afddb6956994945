// Every so often, each pool sends its load to every coordinator. It needs coordination.information: protocol.
export default ({ every = 10 }) => ({
  name: 'heartbeat',
  pool: {
    start: (self) => self.setTimer(every),
    timer(self) {
      for (let coordinator = 0; coordinator < self.coordinators; coordinator++)
        self.send({ coordinator }, self.load);
      self.setTimer(every);
    },
  },
  coordinator: {
    message(self, load, from) {
      const { pools } = self.loads;
      if (from.pool >= pools[0] && from.pool <= pools.at(-1)) self.believe(from.pool, load);
    },
  },
});
