#include "fem/runtime.hpp"

#include <chrono>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include <cblas.h>
#include <deal.II/base/multithread_info.h>
#include <petscsys.h>

namespace holdfast::fem {
namespace {

bool started_by_launcher() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_ID"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  return false;
}

struct Runtime {
  Runtime() {
    if (!started_by_launcher()) {
      // A single process needs no daemon and no network, and looking for them takes most of MPI's start-up.
      setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
      setenv("OMPI_MCA_pml", "ob1", 0);
      setenv("OMPI_MCA_btl", "self", 0);
      setenv("HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio", 0);
    }
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.own);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
    PetscOptionsSetValue(nullptr, "-no_signal_handler", "true");
    if (PetscInitializeNoArguments() != 0) throw std::runtime_error("PETSc could not be started");
    PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);  // Errors become exceptions, not printed stacks.
    // Holdfast runs its own threads.
    openblas_set_num_threads(1);
    dealii::MultithreadInfo::set_thread_limit(1);
  }
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime() {
    // MPI_Finalize waits for all ranks. One that leaves with an error must not wait for those that wait for
    // it.
    if (ranks.count > 1 && !ranks_met) return;
    PetscFinalize();
    MPI_Finalize();
  }

  Ranks ranks;
  bool ranks_met = false;
};

Runtime& runtime() {
  static Runtime instance;
  return instance;
}

}  // namespace

Ranks start_runtime() { return runtime().ranks; }

void wait_for_all_ranks() {
  if (runtime().ranks.count == 1) return;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  runtime().ranks_met = true;
}

}  // namespace holdfast::fem
