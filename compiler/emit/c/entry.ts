/** How `spar_kernel` starts code that has a context, and catches what leaves it. */
import type { CModule } from './module.ts';

/** Those after the buffers. */
export const PARAMETERS =
  'const int32_t *restrict d,const spar_value *inputs,spar_value *state,const volatile int32_t *stop';

export interface Entry {
  readonly callees: string;
  readonly body: string;
  /** Where the borrowed functions start among the inputs. */
  readonly firstBorrowed: number;
  /** They move values into and out of the context `c`. `after` runs however the body ends. */
  readonly before: string;
  readonly after?: string;
  /** The body's parameters for the buffers, and what is passed for them. Each ends in a comma. */
  readonly buffers?: string;
  readonly passed?: string;
}

export function withContext(module: CModule, entry: Entry): string {
  const { callees, body, firstBorrowed, before, after = '', buffers = '', passed = '' } = entry;
  // Kept apart, `setjmp` does not hinder the optimiser in `run`, nor leave the context in doubt.
  return `${module.prelude()}${callees}
static __attribute__((noinline)) int run(context *restrict c,${buffers}${PARAMETERS}){
${body}}
static __attribute__((noinline)) int attempt(context *c,void *const *buffers,${PARAMETERS}){
switch(_setjmp(c->thread.exit)){
case SPAR_DONE:return run(c,${passed}d,inputs,state,stop);
case SPAR_FAILED:return SPAR_FAILED;
case SPAR_STOPPED:return SPAR_STOPPED;
default:return SPAR_EXHAUSTED;
}}
int spar_kernel(void *const *buffers,${PARAMETERS}){
context c[1];
spar_begin(&c->thread,stop);
c->borrowed=inputs+${firstBorrowed};
${before}int status=attempt(c,buffers,d,inputs,state,stop);
${after}spar_end(&c->thread);
return status;
}
`;
}
