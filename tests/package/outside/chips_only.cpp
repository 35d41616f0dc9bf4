// Prints the level of code 16 on an LH168R, half way from VH0 to VH32.
#include <cstdio>
#include <panelscope/chips.hpp>

int main() {
  const panelscope::chips::Ladder& ladder = *panelscope::chips::find_part("LH168R")->ladder;
  std::printf("%.3f\n",
              ladder.levels({{"VH0", 11}, {"VH32", 10}}, panelscope::chips::Polarity::positive)[16]);
}
