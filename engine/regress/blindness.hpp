// Whether a case's frames can show its input at all. Glass that has had no time to turn looks the same
// under any picture, and baselines of it would pass them all.
#pragma once

#include "engine/regress/suite.hpp"

namespace panelscope::regress {

class BlindnessTest {
 public:
  /// The case must outlive it.
  BlindnessTest(const Case& one, const Input& input);

  /// Looks at the frame that has just run. One with a picture plainly on it settles the question.
  void look_at(Simulator& simulator);
  /// Otherwise this runs the case twice more, all black and all white, and throws Error with the cure if
  /// those frames are alike.
  void finish(Simulator& simulator) const;

 private:
  const Case& case_;
  Settling settling_;
  bool in_doubt_;
  int frames_ = 0;
};

}  // namespace panelscope::regress
