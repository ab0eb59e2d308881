import { Fault } from '../fault.ts';
import type { Settings } from '../settings.ts';

export function fitsBudget({ memory = Infinity }: Settings, bytes: number): boolean {
  return bytes <= memory;
}

/** `what` needs so many bytes on a processor. Throws unless the budget allows them. */
export function checkBudget(
  settings: Settings,
  processor: number,
  bytes: number,
  what: string,
  remedy = 'make the slabs narrower',
): void {
  if (fitsBudget(settings, bytes)) return;
  throw new Fault(
    'OutOfMemoryError',
    `${what} needs ${bytes} bytes on processor ${processor}, and the memory budget is ${settings.memory}: ${remedy}, or raise %memory`,
  );
}
