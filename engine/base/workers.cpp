#include "engine/base/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"

namespace panelscope {

namespace {

/// Arenas are lent out again and never destroyed, not even at exit: oneTBB 2021.8 can hang for ever in
/// destroying one that a thread is just entering.
class SpareArenas {
 public:
  static SpareArenas& all() {
    static auto* const spare = new SpareArenas;
    return *spare;
  }

  tbb::task_arena& borrow(int threads) {
    const std::scoped_lock lock(mutex_);
    std::vector<tbb::task_arena*>& free = free_[threads];
    if (free.empty()) return arenas_.emplace_back(threads);
    tbb::task_arena& arena = *free.back();
    free.pop_back();
    return arena;
  }

  void give_back(int threads, tbb::task_arena& arena) {
    const std::scoped_lock lock(mutex_);
    free_[threads].push_back(&arena);
  }

 private:
  std::mutex mutex_;
  std::deque<tbb::task_arena> arenas_;
  std::map<int, std::vector<tbb::task_arena*>> free_;
};

}  // namespace

struct Workers::Pool {
  /// The library starts its threads from within any call. They inherit the held signals, and so never take
  /// one.
  void enter(const auto& work) const {
    const HeldSignals left_to_other_threads;
    arena->execute(work);
  }

  /// The library keeps to the number of cores unless it is told otherwise.
  std::optional<tbb::global_control> beyond_cores;
  tbb::task_arena* arena = nullptr;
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
  pool_->arena = &SpareArenas::all().borrow(count);
}

Workers::~Workers() { SpareArenas::all().give_back(count_, *pool_->arena); }

void Workers::for_each(int size, const std::function<void(int)>& work) const {
  if (count_ == 1 || size <= 1) {
    for (int i = 0; i < size; ++i) work(i);
    return;
  }
  constexpr int kPiecesAThread = 32;
  // Isolated, so that a thread which waits here takes up no other loop's work, which may be long.
  pool_->enter([&] {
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
  workers_.pool_->enter([&] { group_->tasks.run(std::move(work)); });
}

void Workers::Errand::finish() {
  if (std::exchange(started_, false)) workers_.pool_->enter([&] { group_->tasks.wait(); });
}

}  // namespace panelscope
