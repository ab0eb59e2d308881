/* With shared memory, the lines along z need no transposition. */
#include "driver.h"
#include "random.h"

enum { STEPS = 6, LONGEST = 256 };
typedef struct { double re, im; } Complex;
typedef struct { int n, reversed[LONGEST]; Complex roots[LONGEST]; } Fourier;

static long nx, ny, nz;
static Complex *field, *spectrum, checksums[STEPS];
static double *damping;
static Fourier forward[3], inverse[3];

static void prepare(Fourier *plan, int n, int sign) {
  plan->n = n;
  for (int k = 1; k < n; k++) plan->reversed[k] = plan->reversed[k / 2] / 2 + k % 2 * n / 2;
  for (int half = 1; half < n; half *= 2)
    for (int k = 0; k < half; k++)
      plan->roots[half + k] = (Complex){cos(sign * M_PI * k / half), sin(sign * M_PI * k / half)};
}

static void create(const char *problem) {
  nx = ny = (int[]){64, 128, 256}[rank_of(problem)];
  nz = (int[]){64, 32, 128}[rank_of(problem)];
  field = malloc(nx * ny * nz * sizeof *field);
  spectrum = malloc(nx * ny * nz * sizeof *spectrum);
  damping = malloc(nx * ny * nz * sizeof *damping);
  long extents[] = {nx, ny, nz};
  for (int axis = 0; axis < 3; axis++)
    prepare(forward + axis, extents[axis], -1), prepare(inverse + axis, extents[axis], 1);
}

static long squared_wave(long index, long n) { return index < n / 2 ? index * index : (index - n) * (index - n); }

static void set_up(void) {
#pragma omp parallel for
  for (long line = 0; line < nz * ny; line++) {
    uint64_t state = skip(314159265, 2 * nx * line);
    for (long x = 0; x < nx; x++) {
      spectrum[line * nx + x].re = draw(&state);
      spectrum[line * nx + x].im = draw(&state);
      long waves = squared_wave(x, nx) + squared_wave(line % ny, ny) + squared_wave(line / ny, nz);
      damping[line * nx + x] = exp(-4e-6 * M_PI * M_PI * waves);
    }
  }
}

static void transform_line(const Fourier *restrict plan, Complex *restrict first, long stride) {
  Complex line[LONGEST];
  long n = plan->n;
  for (long k = 0; k < n; k++) line[plan->reversed[k]] = first[k * stride];
  for (long half = 1; half < n; half *= 2)
    for (long start = 0; start < n; start += 2 * half)
      for (long k = 0; k < half; k++) {
        Complex even = line[start + k], root = plan->roots[half + k], other = line[start + half + k];
        Complex odd = {root.re * other.re - root.im * other.im, root.re * other.im + root.im * other.re};
        line[start + k] = (Complex){even.re + odd.re, even.im + odd.im};
        line[start + half + k] = (Complex){even.re - odd.re, even.im - odd.im};
      }
  for (long k = 0; k < n; k++) first[k * stride] = line[k];
}

static void transform(const Fourier plans[3], Complex *a) {
#pragma omp parallel for
  for (long z = 0; z < nz; z++) {
    for (long y = 0; y < ny; y++) transform_line(plans, a + (z * ny + y) * nx, 1);
    for (long x = 0; x < nx; x++) transform_line(plans + 1, a + z * ny * nx + x, nx);
  }
#pragma omp parallel for
  for (long at = 0; at < ny * nx; at++) transform_line(plans + 2, a + at, ny * nx);
}

static void solve(void) {
  long points = nx * ny * nz;
  transform(forward, spectrum);
  for (int step = 0; step < STEPS; step++) {
#pragma omp parallel for
    for (long at = 0; at < points; at++)
      field[at] = spectrum[at] = (Complex){spectrum[at].re * damping[at], spectrum[at].im * damping[at]};
    transform(inverse, field);
    Complex sum = {0, 0};
    for (long j = 1; j <= 1024; j++) {
      Complex element = field[(5 * j % nz * ny + 3 * j % ny) * nx + j % nx];
      sum.re += element.re, sum.im += element.im;
    }
    checksums[step] = (Complex){sum.re / points, sum.im / points};
  }
}

static void answer(void) {
  print(checksums[0].re), print(checksums[0].im), print(checksums[STEPS - 1].re), print(checksums[STEPS - 1].im);
}
