// Runs a peer. The arguments are its name, the size, and the most rounds and seconds to run for.
const [name, size, mostRounds, mostSeconds] = process.argv.slice(2);
const { default: create } = await import(`./${name}.mjs`);
const { setUp, solve, answer } = create(Number(size) || size);
const [began, times] = [performance.now(), []];
while (times.length < mostRounds && performance.now() - began < 1e3 * mostSeconds) {
  setUp();
  const start = performance.now();
  solve();
  times.push(performance.now() - start);
}
console.log(`${times.join(' ')}\n${answer().join(' ')}`);
