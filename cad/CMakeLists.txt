find_library(SVM_LIBRARY svm REQUIRED)
holdfast_module(cad PUBLIC holdfast_model PRIVATE Boost::headers ${SVM_LIBRARY})
# Points in a slice are complex numbers, and never infinite.
target_compile_options(holdfast_cad PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
