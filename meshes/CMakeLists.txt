find_library(GMSH_LIBRARY gmsh REQUIRED)
holdfast_module(meshes PUBLIC holdfast_cad PRIVATE ${GMSH_LIBRARY})
