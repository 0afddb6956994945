// The two-pool example as a plain C++ event simulation: a priority queue of slice ends.
//
//   two_pools JOBS [FILE]
//
// Prints the mean response time of JOBS jobs after the warm-up. FILE replaces the generated arrivals with
// lines of "arrival parallelism".
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <fstream>
#include <queue>
#include <random>
#include <vector>

constexpr int kPools = 2, kPoolSize = 30, kProcessors = kPools * kPoolSize, kWarmup = 500;
constexpr double kRate = kProcessors * 0.6 / 2020, kRatio = 0.9627838;
constexpr double kSerialWork = 10, kThreadWork = 100, kSpread = 10, kSlice = 10;
constexpr double kSpanning = 0.8, kMinParallelism = 0.5;
constexpr double kInPool = 0.005 * (kPoolSize - 10), kSpanCost = 0.01 * kPoolSize;
constexpr double kContention = 0.003 * (kPoolSize - 10), kCache = 0.005, kSameJob = 0.25;

enum class Phase { Init, Para, Final };

struct Job {
  double arrival;
  int desired, home, threadsLeft;
  Phase phase;
};

struct Thread {
  int job;
  double remaining;
};

struct Processor {
  Thread thread;
  int lastJob = -1;
  bool busy = false;
};

struct Pool {
  std::deque<Thread> queue;
  int load = 0;
  int idle() const { return std::max(0, kPoolSize - load); }
};

struct SliceEnd {
  double time;
  int processor;
  bool operator>(const SliceEnd& other) const {
    return time != other.time ? time > other.time : processor > other.processor;
  }
};

class Simulation {
 public:
  Simulation(int measured, const char* file) : measured_(measured) {
    if (file) listed_.open(file);
  }

  double meanResponseTime() {
    drawArrival();
    while (ended_ < measured_) {
      if (events_.empty() || nextArrival_ < events_.top().time) {
        arrive();
      } else {
        SliceEnd event = events_.top();
        events_.pop();
        now_ = event.time;
        endSlice(event.processor);
      }
    }
    return totalResponse_ / measured_;
  }

 private:
  void drawArrival() {
    if (listed_.is_open()) {
      if (!(listed_ >> nextArrival_ >> nextDesired_)) nextArrival_ = INFINITY;
      return;
    }
    nextArrival_ += gap_(random_);
    do nextDesired_ = 1 + parallelism_(random_);
    while (nextDesired_ > kProcessors);
  }

  void arrive() {
    now_ = nextArrival_;
    int home = pools_[1].load < pools_[0].load;
    jobs_.push_back({now_, nextDesired_, home, 1, Phase::Init});
    add(home, {int(jobs_.size()) - 1, kSerialWork});
    drawArrival();
  }

  void add(int pool, Thread thread) {
    if (pools_[pool].load++ >= kPoolSize) return pools_[pool].queue.push_back(thread);
    int processor = pool * kPoolSize;
    while (processors_[processor].busy) processor++;
    dispatch(processor, thread);
  }

  void dispatch(int number, Thread thread) {
    double cost = kContention + kCache * (processors_[number].lastJob == thread.job ? kSameJob : 1);
    processors_[number] = {thread, thread.job, true};
    events_.push({now_ + cost + std::min(kSlice, thread.remaining), number});
  }

  void endSlice(int number) {
    Processor& processor = processors_[number];
    Pool& pool = pools_[number / kPoolSize];
    processor.thread.remaining -= kSlice;
    Thread thread = processor.thread;
    bool finished = thread.remaining <= 0;
    if (!finished && pool.queue.empty()) return events_.push({now_ + std::min(kSlice, thread.remaining), number});

    if (finished) pool.load--;
    else pool.queue.push_back(thread);
    processor.busy = false;
    if (!pool.queue.empty()) {
      dispatch(number, pool.queue.front());
      pool.queue.pop_front();
    }
    if (finished && --jobs_[thread.job].threadsLeft == 0) endPhase(thread.job);
  }

  void endPhase(int number) {
    Job& job = jobs_[number];
    if (job.phase == Phase::Init) {
      fork(number);
    } else if (job.phase == Phase::Para) {
      job.phase = Phase::Final;
      job.threadsLeft = 1;
      add(job.home, {number, kSerialWork});
    } else if (number >= kWarmup && number < kWarmup + measured_) {
      totalResponse_ += now_ - job.arrival;
      ended_++;
    }
  }

  void fork(int number) {
    Job& job = jobs_[number];
    const Pool &home = pools_[job.home], &other = pools_[1 - job.home];
    bool maySpan = std::round(kSpanning * job.desired / kPoolSize) >= 2;
    int idle = home.idle() + (maySpan ? other.idle() : 0);
    int threads = std::min(job.desired, std::max({idle, int(kMinParallelism * job.desired), 1}));

    int atHome = maySpan ? std::min(threads, home.idle()) : threads;
    int away = std::min(threads - atHome, other.idle());
    while (atHome + away < threads) (other.load + away < home.load + atHome ? away : atHome)++;

    double inflation = 1 + kInPool + (atHome > 0 && away > 0 ? kSpanCost : 0);
    double each = kThreadWork * job.desired / threads;
    job.phase = Phase::Para;
    job.threadsLeft = threads;
    for (int thread = 0; thread < threads; thread++) {
      add(thread < atHome ? job.home : 1 - job.home, {number, (each + spread_(random_)) * inflation});
    }
  }

  const int measured_;
  std::ifstream listed_;
  std::mt19937_64 random_{1};
  std::exponential_distribution<double> gap_{kRate};
  std::geometric_distribution<int> parallelism_{1 - kRatio};
  std::uniform_real_distribution<double> spread_{-kSpread, kSpread};
  std::priority_queue<SliceEnd, std::vector<SliceEnd>, std::greater<>> events_;
  std::vector<Job> jobs_;
  Pool pools_[kPools];
  Processor processors_[kProcessors];
  double now_ = 0, nextArrival_ = 0, totalResponse_ = 0;
  int nextDesired_ = 0, ended_ = 0;
};

int main(int argc, char** argv) {
  if (argc < 2) return std::fputs("usage: two_pools JOBS [FILE]\n", stderr), 2;
  std::printf("%f\n", Simulation(std::atoi(argv[1]), argc > 2 ? argv[2] : nullptr).meanResponseTime());
}
