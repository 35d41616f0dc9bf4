// The stage functions on vectors, and their way to the state and to the table of steps.
#if defined(PANELSCOPE_CPU_PHYSICS) == defined(HWY_TARGET_TOGGLE)
#ifdef PANELSCOPE_CPU_PHYSICS
#undef PANELSCOPE_CPU_PHYSICS
#else
#define PANELSCOPE_CPU_PHYSICS
#endif

#include <bit>

#include "engine/glass/cpu/kernels/entries.hpp"

HWY_BEFORE_NAMESPACE();
namespace panelscope::cpu::HWY_NAMESPACE {

using namespace shader;

/// A kernel keeps its own copy, so that the compiler knows that no store changes the constants.
struct Physics {
  using Common = Real;
  using Columns = Real;

  HWY_INLINE Physics(const GlassMemory& memory, bool passive)
      : panel(memory.panel),
        frame(memory.frame),
        kPassive(passive),
        kHastened(memory.hastened),
        steps(memory.steps.data()) {}

  Constants panel;
  FrameConstants frame;
  bool kPassive;
  bool kHastened;
  const glm::vec4* steps;

#include "shaders/physics/physics.glsl"

  /// The triads of a vector. Those beyond the glass repeat the last one, so that their numbers stay finite.
  [[nodiscard]] Real on_glass(Real triads) const { return min(triads, static_cast<float>(panel.triads - 1)); }

  State state_of(const StateRow& row, int dot, int lane) {
    const Ints bits = load(&row.dots[dot][lane]);
    const Ints slow = hn::ShiftRight<22>(hn::ShiftLeftSame(load(&row.slow[lane]), 22 - 10 * dot));
    return from_counts({to_real(bits & ints(0xFFFF)), to_real(hn::ShiftRight<16>(bits)), to_real(slow)});
  }

  /// The dots of a triad must be stored in order, since they share a word.
  void store_state(State state, StateRow& row, int dot, int lane) {
    const State counts = to_raised_counts(state);
    store(to_ints(counts.crystal) | hn::ShiftLeft<16>(to_ints(counts.charge) - ints(kTopCharge)),
          &row.dots[dot][lane]);
    const Ints slow = hn::ShiftLeftSame((to_ints(counts.slow) - ints(kTopSlow)) & ints(0x3FF), 10 * dot);
    store(dot == 0 ? slow : slow | load(&row.slow[lane]), &row.slow[lane]);
  }

  /// A crystal whose place in the table of steps is known. Reading the table takes long, so a kernel finds
  /// many places first.
  struct Turning {
    Real charge;
    StepPlace place;
    Offsets offsets;
  };

  void begin_turn(Turning& turning, Real crystal, Real charge) {
    turning.charge = charge;
    turning.place = step_place(crystal, charge);
    constexpr int kRowBits = std::countr_zero(unsigned{kStepStates});
    const Ints index = hn::ShiftLeft<kRowBits>(to_ints(turning.place.charge)) + to_ints(turning.place.state);
    // The mask keeps a charge that is no finite number within the table.
    turning.offsets.set(hn::ShiftLeft<4>(index & ints(kStepStates * kStepCharges - 1)));
  }

  Real end_turn(const Turning& turning, Real crystal, Real tilt) {
    const Entry form = transposed(load_entries(steps, turning.offsets.bytes.data()));
    return stepped_crystal(crystal, turning.charge, tilt, turning.place, {form.x, form.y, form.z, form.w});
  }
};

}  // namespace panelscope::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
