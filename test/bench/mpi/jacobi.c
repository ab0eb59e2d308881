/* The peer of jacobi.spar. Each rank has a block of rows, and one more on either side. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

static void sweep(long n, long first, long end, const double *restrict u, double *restrict v) {
  for (long i = first; i < end; i++)
    for (long j = 1; j < n - 1; j++)
      v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] + u[i * n + j + 1]);
}

int main(void) {
  int rank, ranks;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  long n = 1500, rows = n / ranks;
  int above = rank > 0 ? rank - 1 : MPI_PROC_NULL, below = rank < ranks - 1 ? rank + 1 : MPI_PROC_NULL;
  double *u = calloc((rows + 2) * n, sizeof *u), *v = calloc((rows + 2) * n, sizeof *v), best = 1e300, middle;
  for (long i = 1; i <= rows; i++)
    for (long j = 0; j < n; j++) u[i * n + j] = v[i * n + j] = ((rank * rows + i - 1) * 7 + j * 13) % 100;
  for (int round = 0; round < 5; round++) {
    double start = MPI_Wtime();
    for (int k = 0; k < 100; k++) {
      MPI_Request requests[4];
      MPI_Irecv(u, n, MPI_DOUBLE, above, 0, MPI_COMM_WORLD, &requests[0]);
      MPI_Irecv(u + (rows + 1) * n, n, MPI_DOUBLE, below, 0, MPI_COMM_WORLD, &requests[1]);
      MPI_Isend(u + n, n, MPI_DOUBLE, above, 0, MPI_COMM_WORLD, &requests[2]);
      MPI_Isend(u + rows * n, n, MPI_DOUBLE, below, 0, MPI_COMM_WORLD, &requests[3]);
      MPI_Waitall(4, requests, MPI_STATUSES_IGNORE);
      sweep(n, rank == 0 ? 2 : 1, rank == ranks - 1 ? rows : rows + 1, u, v);
      double *old = u;
      u = v;
      v = old;
    }
    middle = u[(n / 2 % rows + 1) * n + n / 2];
    MPI_Bcast(&middle, 1, MPI_DOUBLE, n / 2 / rows, MPI_COMM_WORLD);
    double taken = 1e3 * (MPI_Wtime() - start);
    if (taken < best) best = taken;
  }
  if (rank == 0) printf("%f %.17g\n", best, middle);
  MPI_Finalize();
  return 0;
}
