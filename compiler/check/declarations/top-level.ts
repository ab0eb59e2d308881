/** The items of a cell or a file, in order. */
import type * as syntax from '../../syntax/tree.ts';
import { checkAssignments } from '../assignments.ts';
import { evaluate } from '../expressions/build.ts';
import { checkExpression } from '../expressions/expression.ts';
import { cached } from '../lazy.ts';
import { Scope } from '../names/scope.ts';
import type { TopNames, Wildcard } from '../names/top-names.ts';
import type { Unit } from '../names/unit.ts';
import { checkGlobalPragmas } from '../pragmas/processors.ts';
import { checkRedistributeMagic } from '../pragmas/redistribute.ts';
import { checkStatement } from '../statements/statement.ts';
import type { Item } from '../typed.ts';
import { ERROR, VOID } from '../types.ts';
import { declareGlobal, detached, scriptCode, type NewGlobal } from './global.ts';
import { declareMethod, type Callable } from './method.ts';
import { ACCESS, checkModifiers } from './modifiers.ts';
import { checkClass, checkMethod, reportDuplicateMethods } from './rules.ts';

export function isScriptItem({ kind }: syntax.Item): boolean {
  return !['class', 'import', 'globalPragmas', 'magic', 'error'].includes(kind);
}

/** Checks a file that was loaded for the sake of a class in it. */
export function checkClassFile(unit: Unit): void {
  for (const item of unit.tree.items) {
    if (item.kind === 'import') checkImport(unit, item);
    else if (item.kind === 'class') checkTopLevelClass(unit, item);
    else if (isScriptItem(item)) {
      unit.newCode().error(item.span, 'a file that other code uses can hold only classes and imports');
    }
  }
}

function reportTwice(unit: Unit, { text, span }: syntax.Identifier): void {
  unit
    .newCode()
    .error(span, `'${text}' is already declared in this ${unit.kind === 'cell' ? 'cell' : 'file'}`);
}

/** `spar run` also takes a file whose name differs from its public class, if that is no Java file. */
function checkTopLevelClass(unit: Unit, node: syntax.ClassDeclaration): void {
  const declared = unit.classes.get(node.name.text)!;
  if (declared.declaration !== node) return reportTwice(unit, node.name);
  const { source } = unit.tree;
  if (source.dialect === 'java' && declared.access === 'public' && declared.name !== baseName(source.name)) {
    unit.newCode().error(declared.span, `the public class ${declared.name} belongs in ${declared.name}.java`);
  }
  checkClass(declared);
}

export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '');
}

function checkImport(unit: Unit, node: syntax.Import): void {
  const imported = unit.imports.get(node)!();
  const { text, span } = node.path.at(-1)!;
  const { source, items } = unit.tree;
  if (
    source.dialect === 'java' &&
    unit.kind === 'file' &&
    items.some((item) => item.kind === 'class' && item.span.start < span.start)
  ) {
    unit.newCode().error(node.span, 'in a Java file, the imports come before the classes');
  }
  if (node.wildcard || imported === ERROR) return;
  const other = unit.own.types.get(text)!();
  if (other !== imported && other !== ERROR)
    unit.newCode().error(span, `'${text}' already names another class here`);
}

/** Checks the items of a cell or of the file to run. What they declare is committed to `lasting`. */
export class TopLevel {
  private readonly variables = new Map<syntax.Declarator, NewGlobal>();
  private readonly methods = new Map<syntax.MethodDeclaration, Callable>();

  constructor(
    private readonly unit: Unit,
    private readonly lasting: TopNames,
  ) {
    const { own } = unit;
    for (const item of unit.tree.items) {
      if (item.kind === 'method') {
        const method = declareMethod(item, new Scope(unit));
        this.methods.set(item, method);
        cached(own.methods, method.name, () => []).push(method);
      }
      if (item.kind !== 'variables') continue;
      for (const declarator of item.declarators) {
        const variable = declareGlobal(unit, item, declarator);
        this.variables.set(declarator, variable);
        if (own.variables.has(declarator.name.text)) reportTwice(unit, declarator.name);
        else own.variables.set(declarator.name.text, variable);
      }
    }
  }

  check(): Item[] {
    for (const overloads of this.unit.own.methods.values()) reportDuplicateMethods(overloads);
    return this.unit.tree.items.flatMap((item) => this.checkItem(item));
  }

  private checkItem(item: syntax.Item): Item | Item[] {
    const { unit, lasting } = this;
    const { span } = item;
    switch (item.kind) {
      case 'magic': {
        const moves =
          item.name === 'redistribute' ? checkRedistributeMagic(scriptCode(unit, item), item) : [];
        return [...moves.map((statement): Item => ({ kind: 'statement', statement })), item];
      }
      case 'globalPragmas':
        return checkGlobalPragmas(scriptCode(unit, item), item, lasting);
      case 'import':
        checkImport(unit, item);
        return { kind: 'name', span, commit: () => this.commitImport(item) };
      case 'class':
        checkTopLevelClass(unit, item);
        return { kind: 'name', span, commit: () => this.commitType(item.name.text) };
      case 'method':
        return this.checkMethod(this.methods.get(item)!);
      case 'variables':
        checkModifiers(unit.newCode(), item, 'a top-level variable', [
          ...ACCESS,
          'static',
          'final',
          'transient',
          'volatile',
        ]);
        return item.declarators.map((declarator) => this.checkVariable(this.variables.get(declarator)!));
      case 'result': {
        const code = scriptCode(unit, item);
        const value = checkExpression(code, item.expression);
        checkAssignments(code, [evaluate(value)]);
        return value.type === VOID
          ? { kind: 'statement', statement: evaluate(value) }
          : { kind: 'result', value };
      }
      default: {
        const code = scriptCode(unit, item);
        const statement = checkStatement(code, item);
        checkAssignments(code, [statement]);
        return { kind: 'statement', statement };
      }
    }
  }

  private commitType(name: string): void {
    this.lasting.types.set(name, this.unit.own.types.get(name)!);
  }

  private commitImport(item: syntax.Import): void {
    if (!item.wildcard) return this.commitType(item.path.at(-1)!.text);
    const opened = this.unit.imports.get(item)!();
    this.lasting.open(opened as Wildcard);
  }

  private checkMethod(method: Callable): Item {
    checkMethod(method);
    const { span } = method.declaration;
    const commit = () => this.lasting.replaceMethod(method);
    if (method.kind === 'generic') return { kind: 'name', span, commit };
    const { slot } = method;
    const previous = method.predecessor();
    return { kind: 'method', method, replaces: previous?.slot === slot ? previous : undefined, span, commit };
  }

  private checkVariable(declared: NewGlobal): Item {
    const { parts } = declared;
    const { name, declarator } = parts;
    if (parts.isFinal && !declarator.initializer) {
      this.unit.newCode().error(parts.span, `the final top-level variable '${name}' needs a value`);
    }
    const value = parts.value();
    const kept = detached(declared);
    const commit = () => void this.lasting.variables.set(name, kept);
    return { kind: 'variable', variable: kept.symbol(), value, span: declarator.span, commit };
  }
}
