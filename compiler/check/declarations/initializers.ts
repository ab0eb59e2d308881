/** The initialisers of a class's fields, and its initialiser blocks. */
import type { InitializerBlock } from '../../syntax/tree.ts';
import { checkAssignments } from '../assignments.ts';
import { assign, evaluate, fieldOf, self } from '../expressions/build.ts';
import { cached, lazy } from '../lazy.ts';
import { reportUnhandled, type Raised } from '../statements/exceptions.ts';
import { checkStatement } from '../statements/statement.ts';
import type { Body, Statement } from '../typed.ts';
import type { ClassInfo } from './class.ts';
import { initializerCode, type FieldInfo } from './field.ts';

interface Initialization {
  readonly statements: readonly Statement[];
  readonly raised: readonly Raised[];
}

export class Initializers {
  private readonly blocks = new Map<InitializerBlock, Initialization>();

  constructor(private readonly owner: ClassInfo) {}

  /** What every constructor runs after that of the superclass. */
  readonly ofInstance: () => Initialization = lazy(() => this.gather(false));

  readonly staticBody: () => Body | undefined = lazy(() => {
    const { statements, raised } = this.gather(true);
    const code = this.owner.newCode();
    reportUnhandled(code, raised, [], 'a static initialiser cannot throw it: catch it');
    checkAssignments(code, statements, this.blankFinals(true));
    return statements.length > 0 ? { statements, placedParameters: new Map() } : undefined;
  });

  blankFinals(isStatic: boolean): FieldInfo[] {
    return this.owner.fields.filter((field) => field.isBlank && field.isStatic === isStatic);
  }

  check(member: FieldInfo | InitializerBlock): Initialization {
    if (member.kind === 'initializer') return cached(this.blocks, member, () => this.checkBlock(member));
    const value = member.parts.value();
    if (!value || (member.isStatic && member.constant !== undefined)) return { statements: [], raised: [] };
    const { span } = member.declarator;
    const target = fieldOf(member.isStatic ? undefined : self(this.owner, span), member, member.span);
    return { statements: [evaluate(assign(target, value, span))], raised: member.parts.code().raised };
  }

  private checkBlock(block: InitializerBlock): Initialization {
    const code = initializerCode(this.owner, block.isStatic, block);
    const statement = checkStatement(code, block.body);
    if (code.reach === 'dead') {
      code.error(
        { ...block.span, end: block.span.start + 1 },
        'an initialiser must be able to reach its end',
      );
    }
    return { statements: [statement], raised: code.raised };
  }

  private gather(isStatic: boolean): Initialization {
    const parts = this.owner.members().inOrder.flatMap((member) => {
      const initializes = member.kind === 'field' || member.kind === 'initializer';
      return initializes && member.isStatic === isStatic ? [this.check(member)] : [];
    });
    return {
      statements: parts.flatMap((part) => part.statements),
      raised: parts.flatMap((part) => part.raised),
    };
  }
}
