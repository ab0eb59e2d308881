/* The main program of each peer. Its arguments are the size, and the most rounds and seconds to run for. */
#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static void create(const char *size), set_up(void), solve(void), answer(void);

static void print(double value) { printf("%.17g ", value); }

int main(int count, char **arguments) {
  if (count != 4) return 2;
  create(arguments[1]);
  double began = omp_get_wtime();
  for (int round = 0; round < atoi(arguments[2]) && omp_get_wtime() - began < atof(arguments[3]); round++) {
    set_up();
    double start = omp_get_wtime();
    solve();
    print(1e3 * (omp_get_wtime() - start));
  }
  puts("");
  answer();
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("\n%ld\n", usage.ru_maxrss);
  return 0;
}
