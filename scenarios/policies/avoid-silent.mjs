// The paper's home rule, among the pools that have reported lately. It needs periodic reports, and `patience` should
// be a few times `coordination.loadInterval`. With `policy.spanning: none`, no new thread goes to a silent pool.
export default ({ patience = 30 }) => ({
  home(_job, loads) {
    const heard = loads.pools.filter((pool) => loads.age(pool) <= patience);
    // If every pool is silent, the fault is more likely the coordinator's own.
    const pools = heard.length > 0 ? heard : loads.pools;
    return pools.reduce((best, pool) => (loads.load(pool) < loads.load(best) ? pool : best));
  },
});
