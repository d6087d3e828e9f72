holdfast_module(rcsa PUBLIC holdfast_model PRIVATE Boost::headers)
# Plain complex products and quotients: the inner loops meet no infinities that need C's slow rules.
target_compile_options(holdfast_rcsa PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
