find_package(hwy 1.0 REQUIRED)

panelscope_library(cpu PUBLIC panelscope::glass PRIVATE hwy::hwy)
# A fused multiply-add rounds once where two instructions round twice, and not every processor has it.
target_compile_options(panelscope_cpu PRIVATE -ffp-contract=off)
# SSSE3 would serve few processors, and a class cannot hold the vectors of SVE or RISC-V, whose size is unknown.
target_compile_definitions(panelscope_cpu PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
