// Every so often, each pool tells a random other pool of the latest idle processors that it knows of: its own, or those
// that it has heard of. A pool that has waiting threads uses such news, and any other passes it on.
export default ({ every = 10 }) => {
  let news = null;
  return {
    name: 'gossip',
    pool: {
      start: (self) => self.pools > 1 && self.setTimer(every * (1 - self.random())),
      timer(self) {
        if (self.idle > 0) news = { pool: self.number, idle: self.idle };
        const other = (self.number + 1 + Math.floor(self.random() * (self.pools - 1))) % self.pools;
        if (news) self.send({ pool: other }, news);
        news = null;
        self.setTimer(every);
      },
      message(self, heard) {
        if (heard.pool !== self.number && self.move(heard.pool, heard.idle) === 0) news = heard;
      },
    },
  };
};
