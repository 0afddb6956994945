import type { Template } from '../../core/scenario/template.js';

/** The paper's machine and workload, in its best layout. */
export const EXAMPLE: Template = {
  sections: {
    system: `
system:
  processors: 60
  poolSize: 30 # a pool is a group of processors that share one run queue`,
    workload: `
workload:
  load: 0.6 # the part of the machine that the jobs would keep busy with no overheads
  meanParallelism: 20 # the threads that a job asks for, on average
  workCv: 0 # above 0, jobs of one size differ in length; 2 or more is a heavy tail
  arrivalCv: 1 # 1 is a Poisson stream; above 1, jobs come in bursts`,
    policy: `
policy:
  spanning: 0.8 # a job may use round(0.8 × its parallelism ÷ the pool size) pools
  minParallelism: 0.5 # a job gets at least half of the threads that it asks for`,
    run: `
run:
  seed: 1 # one seed always gives one result`,
    sweep: `
# To make \`numapool sweep\` try several values of a key, uncomment these lines.
# sweep:
#   workload.load: [0.3, 0.5, 0.6, 0.7]`,
  },
  nextSteps: (file) => [
    ['Run it', `run ${file}`],
    ['Look at the run in a browser', `run ${file} --report report.html`],
    ['Compare four loads', `sweep ${file} --set "sweep.workload.load=[0.3,0.5,0.6,0.7]" --out study`],
  ],
};
