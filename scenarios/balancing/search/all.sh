#!/bin/sh
# Repeats the searches of docs/balancing.md. Each writes a folder, whose summary.csv has a row for every setting tried.
#   sh all.sh FOLDER [OPTIONS OF SWEEP]
set -eu
here=$(dirname "$0")
out=${1:?Usage: sh all.sh FOLDER [OPTIONS OF SWEEP]}
shift
options=$*

# search placing|moving NAME SETTING...
search() {
  file=$1 name=$2
  shift 2
  for setting; do
    set -- "$@" --set "$setting"
    shift
  done
  numapool sweep "$here/$file.yaml" --out "$out/$file-$name" "$@" $options
}

both='sweep.system.processors=[60,600]'
admission='sweep.policy.admission=[immediate,when-idle]'
threads='sweep.policy.minParallelism=[0.75,1]'
intervals='sweep.policy.balancing.interval=[1,10,100]'
latencies='sweep.coordination.latency=[1,10]'
epyc="system.topology=$here/../epyc.txt"

search placing 60 system.processors=60 "$admission"
search placing 600 system.processors=600 "$admission" 'sweep.system.poolSize=[10,15,20,24,30,40,60]'
search placing homes "$both" policy.spanning=none 'sweep.system.poolSize=[20,30]' \
  'sweep.policy.home=[least-loaded,fewest-jobs,best-fit]'
search moving sizes "$both" "$threads"
search moving rules "$both" system.poolSize=10 "$admission" 'sweep.policy.balancing.partner=[random,nearest]'
search moving spanning "$both" 'sweep.system.poolSize=[10,20]' policy.spanning=0.8

search placing 6000 system.processors=6000 run.warmup=3500 'sweep.system.poolSize=[24,30,40,60]' \
  'sweep.policy.spanning=[none,0.8]'
search moving 6000 system.processors=6000 run.warmup=3500 'sweep.system.poolSize=[5,10,15]'

search placing latency system.processors=600 "$latencies" 'sweep.system.poolSize=[20,24,30,40]' \
  'sweep.policy.spanning=[none,0.8]'
search moving latency system.processors=600 "$latencies" 'sweep.system.poolSize=[10,20,30]' \
  'sweep.policy.balancing.interval=[1,3,25]'

search moving cost "$both" policy.balancer=central policy.admission=when-idle "$threads" "$intervals" \
  'sweep.overheads.move=[0.2,0.3,0.5]' 'sweep.system.poolSize=[10,15,20,30]'

search placing epyc "$epyc" policy.spanTo=nearest "$admission" 'sweep.system.poolSize=[16,32,64,128]' \
  'sweep.policy.spanning=[none,0.8]'
search moving epyc "$epyc" policy.admission=when-idle policy.balancing.partner=nearest "$intervals" \
  'sweep.system.poolSize=[16,32,64]'
