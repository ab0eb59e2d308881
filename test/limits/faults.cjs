// Loaded into a kernel with --require: faults in what the library calls, which no program could otherwise cause.
const { toUpperCase, toLowerCase } = String.prototype;
String.prototype.toUpperCase = function () {
  if (`${this}` === 'break the library') throw new Error('a planted fault');
  return toUpperCase.call(this);
};
String.prototype.toLowerCase = function () {
  // In a worker, this ends only the thread.
  if (`${this}` === 'end the thread') process.exit(1);
  return toLowerCase.call(this);
};
