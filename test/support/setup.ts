import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

// A worker that runs synchronous tests for a minute on end misses vitest's own messages, which fails the run.
afterEach(() => setImmediate());
