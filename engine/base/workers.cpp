#include "engine/base/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <oneapi/tbb/task_scheduler_observer.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"

namespace panelscope {

struct Workers::Pool {
  /// HeldSignals would hold nothing back if one of the pool's threads could take the signal.
  class DeafWorkers final : public tbb::task_scheduler_observer {
   public:
    using task_scheduler_observer::task_scheduler_observer;
    ~DeafWorkers() override { observe(false); }

    void on_scheduler_entry(bool of_pool) override {
      if (of_pool) HeldSignals::hold_for_good();
    }
  };

  /// The library keeps to the number of cores unless it is told otherwise.
  std::optional<tbb::global_control> beyond_cores;
  tbb::task_arena arena;
  DeafWorkers deaf{arena};
};

int Workers::usual_count() {
  constexpr int kMostThreads = 256;
  const char* setting = std::getenv("PANELSCOPE_THREADS");
  if (setting == nullptr || *setting == '\0') return tbb::info::default_concurrency();
  const long long count = parse_integer(setting).value_or(0);
  if (count < 1 || count > kMostThreads)
    throw Error("PANELSCOPE_THREADS must be a whole number from 1 to {}, not \"{}\"", kMostThreads, setting);
  return static_cast<int>(count);
}

Workers::Workers(int count) : count_(count), pool_(std::make_unique<Pool>()) {
  if (count > tbb::info::default_concurrency())
    pool_->beyond_cores.emplace(tbb::global_control::max_allowed_parallelism, count);
  pool_->arena.initialize(count);
  pool_->deaf.observe();
}

Workers::~Workers() = default;

void Workers::for_each(int size, const std::function<void(int)>& work) const {
  if (count_ == 1 || size <= 1) {
    for (int i = 0; i < size; ++i) work(i);
    return;
  }
  constexpr int kPiecesAThread = 32;
  // Isolated, so that a thread which waits here takes up no other loop's work, which may be long.
  pool_->arena.execute([&] {
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          tbb::blocked_range(0, size, std::max(1, size / (kPiecesAThread * count_))),
          [&](const tbb::blocked_range<int>& piece) {
            for (int i = piece.begin(); i < piece.end(); ++i) work(i);
          },
          tbb::simple_partitioner());
    });
  });
}

struct Workers::Errand::Group {
  tbb::task_group tasks;
};

Workers::Errand::Errand(const Workers& workers) : workers_(workers), group_(std::make_unique<Group>()) {}

Workers::Errand::~Errand() {
  try {
    finish();
  } catch (...) {  // Nobody is left who wants its result.
  }
}

void Workers::Errand::start(std::function<void()> work) {
  if (workers_.count_ == 1) return work();
  started_ = true;
  workers_.pool_->arena.execute([&] { group_->tasks.run(std::move(work)); });
}

void Workers::Errand::finish() {
  if (std::exchange(started_, false)) workers_.pool_->arena.execute([&] { group_->tasks.wait(); });
}

}  // namespace panelscope
