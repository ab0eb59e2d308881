// Lints, type-checks and tests. Every step runs even if an earlier one fails, and the last line gives the totals.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';

const RESULTS = 'node_modules/.cache/test-results.json';

// On Windows npm is a batch file, which needs a shell.
const succeeds = (script) =>
  spawnSync(`npm run -s ${script}`, { stdio: 'inherit', shell: true }).status === 0;

const failedSteps = ['lint', 'typecheck'].filter((script) => !succeeds(script));

rmSync(RESULTS, { force: true });
const vitestSucceeded = succeeds(`vitest -- --reporter=default --reporter=json --outputFile.json=${RESULTS}`);
const results = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {};
const { numPassedTests = 0, numFailedTests = 0 } = results;
// A file that does not load, or a hook that throws, fails the run and no test.
if (!vitestSucceeded && numFailedTests === 0) failedSteps.push('vitest');

const failed = numFailedTests + failedSteps.length;
if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}`);
console.log(`${numPassedTests} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
