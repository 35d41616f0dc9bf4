// The full director equation in time, gamma1 dn/dt = -dF/dn, under a constant voltage and without backflow.
// It takes one linearly implicit step of second order (BDF2) at a time, each as long as the motion allows.
#pragma once

#include <functional>

#include "engine/cell/modes/director.hpp"

namespace panelscope::cell {

struct Moment {
  double time_ms = 0;
  Profile profile{};
  double capacitance_pf_mm2 = 0;
};

/// From one profile at rest toward `end`, where `volts` holds it. Calls `go_on` after each step until that
/// returns false, and returns false if the director comes to rest before. `pace` is the share by which its
/// velocity may change in a step.
bool follow_director(const CellSpec& spec, const Profile& start, const Profile& end, Volts volts, double pace,
                     const std::function<bool(const Moment&)>& go_on);

}  // namespace panelscope::cell
