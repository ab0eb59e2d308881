import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startKernel, type KernelOptions, type TestKernel } from '../support/kernel.ts';

/** One kernel for all tests of a file. The object is filled in before the first. */
export function sharedKernel(): TestKernel {
  const kernel = {} as TestKernel;
  beforeAll(async () => void Object.assign(kernel, await startKernel()));
  afterAll(() => kernel.stop());
  return kernel;
}

/** A kernel for the running test alone. */
export async function ownKernel(options?: KernelOptions): Promise<TestKernel> {
  const kernel = await startKernel(options);
  onTestFinished(kernel.stop);
  return kernel;
}

/** Prints a partial line, by which a test knows that the code after it is running. */
export const STARTED = 'System.out.print("started");';

export const BLOCKS = '<$ on=(lambda (i) P[(block i)]) $>';
