/** The optimisations that `%opt` and `--no-opt` switch, each with what it does. All start on. */
export const OPTIMISATIONS = {
  'owner-selection': 'places iterations and subexpressions where they move the fewest bytes',
} as const;

export type Optimisation = keyof typeof OPTIMISATIONS;

/** `auto` compiles heavy loops to C, `native` every loop that it can, and `js` none. */
export const BACKENDS = ['auto', 'js', 'native'] as const;

export type Backend = (typeof BACKENDS)[number];

export class Settings {
  backend: Backend = 'auto';
  readonly disabled = new Set<Optimisation>();

  isOn(optimisation: Optimisation): boolean {
    return !this.disabled.has(optimisation);
  }
}
