// A Workbench with no window, and the turns that the window's loop would give it.
#pragma once

#include <thread>

#include "engine/ui/model/workbench.hpp"
#include "tests/support/rig.hpp"

namespace panelscope::test {

class RiggedBench {
 public:
  explicit RiggedBench(const ui::LiveOptions& options)
      : bench(backend(), options, ui::first_input(options)) {}

  void catch_up() {
    do {
      bench.apply_requests();
      bench.settle_some();
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    } while (bench.busy() || bench.requests.any());
  }

  void run(int frames) {
    catch_up();
    for (; frames > 0; --frames) bench.advance();
  }

  /// As long as it takes for a file's change to be seen.
  void look_at_files() {
    for (int look = 0; look < 2; ++look) bench.subject.look_for_changes();
    catch_up();
  }

  ui::Workbench bench;
};

}  // namespace panelscope::test
