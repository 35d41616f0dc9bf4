# Only Highway's headers are used.
find_package(hwy 1.0 REQUIRED)
add_library(highway INTERFACE IMPORTED)
target_include_directories(highway INTERFACE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)

panelscope_library(cpu PUBLIC panelscope::glass PRIVATE highway)
# A fused multiply-add rounds once where two instructions round twice, and not every processor has it.
target_compile_options(panelscope_cpu PRIVATE -ffp-contract=off)
# Otherwise GCC copies a struct of vectors in pieces of 16 bytes, and the next load of a whole vector stalls.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 PANELSCOPE_HAS_MOVE_MAX)
if(PANELSCOPE_HAS_MOVE_MAX)
  set_source_files_properties(kernels.cpp PROPERTIES COMPILE_OPTIONS "-mmove-max=512;-mstore-max=512")
endif()
# SSSE3 would serve few processors, and a class cannot hold the vectors of SVE or RISC-V, whose size is unknown.
# The kernels use no instruction for cryptography or half floats, so a processor need not have those.
target_compile_definitions(panelscope_cpu PRIVATE HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Every 64-bit Arm has NEON. This turns Highway's run-time choice off there, which would ask for AES instructions too.
target_compile_definitions(panelscope_cpu PRIVATE TOOLCHAIN_MISS_SYS_AUXV_H)
