#!/bin/sh
# One sweep as one MPI job. The arguments are those of `czsweep run`:
#   sbatch --nodes=4 --cpus-per-task=32 --time=2:00:00 mpi-job.sh sweep.yaml -o sweep.h5
# Shortly before the time limit it stops cleanly, and the same command continues the sweep.
# In a folder whose path has % or \, give sbatch an --output elsewhere, or the job cannot start.
# CZSWEEP names the program, if it is not on the PATH.
#SBATCH --job-name=czsweep
#SBATCH --ntasks-per-node=1
#SBATCH --signal=USR1@30
#SBATCH --output=czsweep-%j.log

# Load the compiler's and MPI's modules here, if your cluster has them.

# Some releases of srun do not inherit --cpus-per-task. `srun --mpi=list` shows the MPI plug-ins.
exec srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
    --kill-on-bad-exit "${CZSWEEP:-czsweep}" run "$@"
