/** Declares `work(rounds)`: one parallel loop, whose every iteration takes that many steps. */
export const LONG_LOOP = `
double[*] <$ on=(lambda (i) P[(block i)]) $> field = new double[4096];
void work(int rounds) {
  foreach (i :- 0:4096) {
    double x = field[i];
    for (k :- 0:rounds) x = 0.999 * x + k;
    field[i] = x;
  }
}`;
