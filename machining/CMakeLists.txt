find_path(HOLDFAST_SPECTRA Spectra/GenEigsSolver.h REQUIRED)

holdfast_module(machining PUBLIC holdfast_rcsa PRIVATE Boost::headers)
target_include_directories(holdfast_machining SYSTEM PRIVATE ${HOLDFAST_SPECTRA})
# As in rcsa: no product or quotient here meets an infinity.
target_compile_options(holdfast_machining PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# GCC 12 reports a false use after free where Spectra resizes an Eigen matrix.
target_compile_options(holdfast_machining PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-use-after-free>)
