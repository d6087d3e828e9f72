# Of Ceres only the header-only solver is used, so nothing of it is linked.
find_path(HOLDFAST_CERES_HEADERS ceres/tiny_solver.h REQUIRED)

holdfast_module(rcsa PUBLIC holdfast_model PRIVATE Boost::headers)
target_include_directories(holdfast_rcsa SYSTEM PRIVATE ${HOLDFAST_CERES_HEADERS})
# Plain complex products and quotients: the inner loops meet no infinities that need C's slow rules.
target_compile_options(holdfast_rcsa PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
