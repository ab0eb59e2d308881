/* The peer of transpose.spar. Each rank packs a square for each other, and transposes the squares tile by tile. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TILE 32

static void turn(long m, const double *restrict from, long from_stride, double *restrict to, long to_stride) {
  for (long top = 0; top < m; top += TILE)
    for (long left = 0; left < m; left += TILE)
      for (long i = top; i < top + TILE && i < m; i++)
        for (long j = left; j < left + TILE && j < m; j++) to[i * to_stride + j] = from[j * from_stride + i] + 1;
}

int main(void) {
  int rank, ranks;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  long n = 3000, m = n / ranks;
  double *a = malloc(m * n * sizeof *a), *b = malloc(m * n * sizeof *b), best = 1e300, corner;
  double *out = malloc(m * m * sizeof *out), *in = malloc(m * m * sizeof *in);
  for (long i = 0; i < m; i++)
    for (long j = 0; j < n; j++) a[i * n + j] = ((rank * m + i) * 7 + j * 13) % 100;
  for (int round = 0; round < 5; round++) {
    double start = MPI_Wtime();
    for (int k = 0; k < 10; k++) {
      turn(m, a + rank * m, n, b + rank * m, n);
      for (int step = 1; step < ranks; step++) {
        int to = (rank + step) % ranks, from = (rank + ranks - step) % ranks;
        for (long i = 0; i < m; i++) memcpy(out + i * m, a + i * n + to * m, m * sizeof *a);
        MPI_Sendrecv(out, m * m, MPI_DOUBLE, to, 0, in, m * m, MPI_DOUBLE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        turn(m, in, m, b + from * m, n);
      }
      double *old = a;
      a = b;
      b = old;
    }
    corner = a[(m - 1) * n + 1];
    MPI_Bcast(&corner, 1, MPI_DOUBLE, ranks - 1, MPI_COMM_WORLD);
    double taken = 1e3 * (MPI_Wtime() - start);
    if (taken < best) best = taken;
  }
  if (rank == 0) printf("%f %.17g\n", best, corner);
  MPI_Finalize();
  return 0;
}
