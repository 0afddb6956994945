// Once in each interval, a pool that has idle processors asks a random pool that is nearer than `within` for threads.
export default ({ interval = 1, within = 2 }) => {
  let near;
  return {
    name: 'same socket',
    pool: {
      start(self) {
        const pools = Array.from({ length: self.pools }, (_, pool) => pool);
        near = pools.filter((pool) => pool !== self.number && self.distance(pool) < within);
        if (near.length > 0) self.setTimer(interval);
      },
      timer(self) {
        if (self.idle > 0) self.send({ pool: near[Math.floor(self.random() * near.length)] }, self.idle);
        self.setTimer(interval);
      },
      message: (self, wanted, from) => self.move(from.pool, wanted),
    },
  };
};
