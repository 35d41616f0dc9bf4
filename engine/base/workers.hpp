// Threads that share out a loop. All of them come from one pool, so loops that run at the same time, or one
// within another, do not crowd the cores.
#pragma once

#include <functional>
#include <memory>

namespace panelscope {

class Workers {
 public:
  /// One for each core that the process may use, or as many as PANELSCOPE_THREADS in the environment says.
  /// Throws Error if that is no such number.
  static int usual_count();

  /// The caller's own thread is one of them.
  explicit Workers(int count = usual_count());
  ~Workers();

  [[nodiscard]] int count() const { return count_; }
  /// Calls `work(i)` for each i below `size`, in any order, and returns when all have. It throws what one of
  /// them threw. Any thread may call it. A signal that asks the program to end waits for it.
  void for_each(int size, const std::function<void(int)>& work) const;

  /// Work that goes on while its owner does something else. Only one thread may use it at a time.
  class Errand {
   public:
    explicit Errand(const Workers& workers);
    ~Errand();

    /// The work before must be finished.
    void start(std::function<void()> work);
    /// Joins in its loops until it is done, and throws what it threw.
    void finish();

   private:
    struct Group;
    const Workers& workers_;
    std::unique_ptr<Group> group_;
    bool started_ = false;
  };

 private:
  struct Pool;
  int count_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace panelscope
