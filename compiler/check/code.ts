import type { Diagnostic } from '../diagnostic.ts';
import type { Span } from '../source.ts';
import type { Identifier } from '../syntax/tree.ts';
import type { ClassInfo } from './declarations/class.ts';
import type { MethodInfo } from './declarations/method.ts';
import { invalid } from './expressions/build.ts';
import { Scope, type Alias, type Local } from './names/scope.ts';
import { topicOf } from './reporter.ts';
import type { Raised } from './statements/exceptions.ts';
import type { JumpTarget, Reach, TakenJump } from './statements/jumps.ts';
import type { LocalSymbol } from './symbols.ts';
import type { Invalid, Placement } from './typed.ts';
import { ERROR } from './types.ts';
import { locationOf } from './wording.ts';
import type { World } from './world.ts';

/** `header` is whatever a declaration holds outside its body and its initialiser. */
export type CodeKind = 'script' | 'method' | 'constructor' | 'initializer' | 'header';

/** The state of checking one body, initialiser or top-level statement. */
export class Code {
  readonly world: World;
  /** The innermost class around it. */
  readonly owner: ClassInfo | undefined;
  scope: Scope;
  method?: MethodInfo;
  /** The placement that follows the method's result type. */
  resultPlacement?: Placement;
  /** For an initialiser or a top-level item: the offset from which variables are not yet declared. */
  position = Infinity;
  /** Among the arguments of `this(…)` or `super(…)`, where the object cannot be used yet. */
  isEarly = false;
  isResident = false;
  /** The indices of the innermost range loop. */
  indices: readonly LocalSymbol[] = [];
  /** Counts the constants read that differ between instances of a template, or iterations of `inline for`. */
  genericReads = 0;
  reach: Reach = 'alive';
  readonly targets: JumpTarget[] = [];
  readonly jumps: TakenJump[] = [];
  /** The checked exceptions that nothing has caught so far. */
  readonly raised: Raised[] = [];

  constructor(
    surrounding: Scope,
    readonly kind: CodeKind,
    readonly isStatic = true,
  ) {
    this.world = surrounding.unit.world;
    this.owner = surrounding.owner;
    this.scope = new Scope(surrounding, { code: this });
    this.poll();
  }

  /** What has been checked of the library stays when a cell is taken back, and so must be whole. */
  poll(): void {
    if (this.world.reporter && !this.scope.unit.isLibrary) this.world.poll();
  }

  error(span: Span, message: string, hint?: string): Invalid {
    this.report({ severity: 'error', span, message, hint });
    return invalid(span);
  }

  warn(span: Span, message: string, hint?: string): void {
    this.report({ severity: 'warning', span, message, hint });
  }

  /** For an error that a statement or member lost to a syntax error could explain. */
  errorIfParsed(span: Span, message: string, hint?: string): void {
    if (!this.world.reporter?.hasSyntaxErrors) this.error(span, message, hint);
  }

  /** Reports a name that stands for nothing, once in a cell. */
  unknown({ text, span }: Identifier, message: string, hint?: string): Invalid {
    if (!this.world.reporter?.mayBeLostToSyntaxError(text)) {
      this.report({ severity: 'error', span, message, hint }, `${span.source.name}:${message}`);
    }
    return invalid(span);
  }

  private report(diagnostic: Diagnostic, topic?: string): void {
    const { instance } = this.scope;
    if (!instance) return this.world.report(diagnostic, topic);
    const message = `${diagnostic.message} (in ${instance.name}, used at ${locationOf(instance.span)})`;
    // One mistake in a template is one error, however many instances have it.
    this.world.report({ ...diagnostic, message }, topic ?? topicOf(diagnostic.span, ''));
  }

  inBlock<T>(check: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer, { code: this });
    const result = check();
    this.scope = outer;
    return result;
  }

  /** The scopes of this code alone, innermost first. */
  *blocks(): Generator<Scope> {
    for (let scope: Scope | undefined = this.scope; scope?.code === this; scope = scope.parent) yield scope;
  }

  declare(variable: Local | Alias): void {
    const { name, span } = variable;
    // `retrun x;` parses as a declaration.
    const isBroken = variable.kind === 'local' && variable.type === ERROR;
    for (const block of this.blocks()) {
      const other = block.variables?.get(name);
      if (other && !isBroken)
        this.error(span, `'${name}' is already declared`, `the other is at ${locationOf(other.span)}`);
    }
    if (variable.kind === 'local') variable.code = this;
    this.scope.addVariable(variable);
  }
}
