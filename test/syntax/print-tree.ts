/** Prints a tree on one line, with every operator in parentheses, so that a test can state its shape. */
import type * as tree from '../../compiler/syntax/tree.ts';

const words = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');
const list = <T>(items: readonly T[], print: (item: T) => string) => items.map(print).join(', ');
const optional = (node?: tree.Expression) => (node ? expression(node) : '');

function pragmaValue(value: tree.PragmaValue): string {
  if (value.kind === 'list') return `(${value.items.map(pragmaValue).join(' ')})`;
  if (value.kind === 'literal') return expression(value);
  return value.kind === 'variable' ? `@${value.name}` : value.name;
}

function pragmas(all: readonly tree.Pragma[] = []): string {
  const entry = ({ name, value }: tree.Pragma) => name.text + (value ? `=${pragmaValue(value)}` : '');
  return all.length > 0 ? `<$${list(all, entry)}$>` : '';
}

function type(node: tree.Type): string {
  return bareType(node) + pragmas(node.pragmas);
}

function bareType(node: tree.Type): string {
  switch (node.kind) {
    case 'primitive':
      return node.name;
    case 'named': {
      const name = (node.qualifier ? `${type(node.qualifier)}.` : '') + node.name.text;
      return node.arguments ? `${name}(|${list(node.arguments, expression)}|)` : name;
    }
    case 'array':
      return `array(${typeof node.rank === 'number' ? node.rank : expression(node.rank)}, ${type(node.element)})`;
    case 'tuple':
      return `tuple(${list(node.elements, type)})`;
    case 'repeated':
      return `repeat(${type(node.element)}, ${expression(node.count)})`;
    case 'inferred':
      return 'VAR';
    case 'error':
      return 'ERROR';
  }
}

function dimension(node: tree.Dimension): string {
  const size = node.kind === 'shape' ? `@(${expression(node.shape)})` : `[${list(node.extents, expression)}]`;
  return size + pragmas(node.pragmas);
}

function expression(node: tree.Initializer | tree.Section): string {
  switch (node.kind) {
    case 'literal':
      if (node.type === 'string') return JSON.stringify(node.value);
      return ['int', 'boolean', 'null'].includes(node.type) ? `${node.value}` : `${node.type}:${node.value}`;
    case 'name':
      return node.name;
    case 'member':
      return `${expression(node.target)}.${node.name.text}`;
    case 'this':
    case 'super':
      return node.qualifier ? `${type(node.qualifier)}.${node.kind}` : node.kind;
    case 'type':
      return `type ${type(node.type)}`;
    case 'classLiteral':
      return `class ${type(node.type)}`;
    case 'call':
      return `${node.target ? `${expression(node.target)}.` : ''}${node.name.text}(${list(node.arguments, expression)})`;
    case 'complex':
      return `COMPLEX(${list(node.arguments, expression)})`;
    case 'tuple':
      return `[${list(node.elements, expression)}]`;
    case 'section':
      return `${optional(node.low)}:${optional(node.high)}:${optional(node.step)}`;
    case 'index':
      return `${expression(node.target)}[${list(node.subscripts, expression)}]`;
    case 'tupleIndex':
      return `(${expression(node.target)} @ ${expression(node.subscript)})`;
    case 'newObject': {
      const creation = `new ${type(node.type)}(${list(node.arguments, expression)})`;
      return words(
        (node.outer ? `${expression(node.outer)}.` : '') + creation,
        node.body && braces(node.body.members),
      );
    }
    case 'newArray':
      return `new ${type(node.element)}${node.dimensions.map(dimension).join('')}`;
    case 'newInitializedArray':
      return `new ${type(node.type)} ${expression(node.initializer)}`;
    case 'arrayInitializer':
      return `{${list(node.elements, expression)}}`;
    case 'unary':
      return `(${node.operator}${expression(node.operand)})`;
    case 'increment':
      return `(${node.prefix ? node.operator : ''}${expression(node.operand)}${node.prefix ? '' : node.operator})`;
    case 'binary':
      return `(${expression(node.left)} ${node.operator} ${expression(node.right)})`;
    case 'assignment':
      return `(${expression(node.target)} ${node.operator ?? ''}= ${expression(node.value)})`;
    case 'conditional':
      return `(${expression(node.condition)} ? ${expression(node.whenTrue)} : ${expression(node.whenFalse)})`;
    case 'cast':
      return `cast(${type(node.type)}, ${expression(node.operand)})`;
    case 'instanceof':
      return `(${expression(node.operand)} instanceof ${type(node.type)})`;
    case 'parenthesized':
      return expression(node.inner);
    case 'annotated':
      return `(${pragmas(node.pragmas)} ${expression(node.inner)})`;
    case 'error':
      return 'ERROR';
  }
}

type Printable = tree.Item | tree.Member | tree.Parameter | tree.TypeParameter;

const braces = (nodes: readonly Printable[]) => `{${nodes.map(item).join(' ')}}`;
const path = (names: readonly tree.Identifier[]) => names.map(({ text }) => text).join('.');

function range({ index, low, high, step }: tree.Range): string {
  return `${index.text} in ${optional(low)}:${expression(high)}:${optional(step)}`;
}

function declarator(node: tree.Declarator): string {
  const value = node.initializer && `= ${expression(node.initializer)}`;
  return words(`${node.name.text}:`, type(node.type), pragmas(node.pragmas), value);
}

function item(node: Printable): string {
  const modifiers = 'modifiers' in node ? node.modifiers.map(({ name }) => name) : [];
  return words('pragmas' in node && pragmas(node.pragmas), ...modifiers, bareItem(node));
}

function bareItem(node: Printable): string {
  switch (node.kind) {
    case 'variables':
      return `let ${list(node.declarators, declarator)};`;
    case 'parameter':
      return `${node.variadic ? '...' : ''}${node.name.text}: ${type(node.type)}`;
    case 'typeParameter':
      return `type ${node.name.text}`;
    case 'method':
    case 'constructor': {
      const call = node.kind === 'constructor' && node.call;
      return words(
        `${node.kind} ${node.name.text}(${list(node.parameters, item)})`,
        node.kind === 'method' && type(node.result),
        node.throws.length > 0 && `throws ${list(node.throws, type)}`,
        call && words(optional(call.outer), `${call.target}(${list(call.arguments, expression)})`),
        node.body && item(node.body),
      );
    }
    case 'initializer':
      return words(node.isStatic && 'static', item(node.body));
    case 'class':
      return words(
        node.isInterface ? 'interface' : 'class',
        node.name.text + (node.parameters ? `(|${list(node.parameters, item)}|)` : ''),
        node.superclass && `extends ${type(node.superclass)}`,
        node.interfaces.length > 0 && `implements ${list(node.interfaces, type)}`,
        braces(node.body.members),
      );
    case 'import':
      return `import ${path(node.path)}${node.wildcard ? '.*' : ''};`;
    case 'globalPragmas':
      return 'GLOBAL';
    case 'magic':
      return `MAGIC(${node.name}|${node.argument})`;
    case 'result':
      return expression(node.expression);
    case 'block':
      return braces(node.statements);
    case 'each':
      return `each ${braces(node.statements)}`;
    case 'empty':
      return ';';
    case 'expression':
      return `${expression(node.expression)};`;
    case 'if':
      return `if(${words(expression(node.condition), item(node.whenTrue), node.whenFalse && item(node.whenFalse))})`;
    case 'while':
    case 'do':
      return `${node.kind} ${expression(node.condition)} ${item(node.body)}`;
    case 'for':
      return `for ${braces(node.initializers)} ${words(optional(node.condition), braces(node.updates))} ${item(node.body)}`;
    case 'elementLoop':
      return `for ${item(node.variable)} of ${expression(node.elements)} ${item(node.body)}`;
    case 'rangeLoop':
      return words(
        node.keyword,
        list(node.ranges, range),
        node.mask && `if ${expression(node.mask)}`,
        item(node.body),
      );
    case 'switch':
      return `switch ${expression(node.selector)} ${list(node.cases, (label) => (optional(label.value) || 'default') + braces(label.statements))}`;
    case 'labeled':
      return `${node.label.text}: ${item(node.body)}`;
    case 'break':
    case 'continue':
      return `${words(node.kind, node.label?.text)};`;
    case 'return':
    case 'throw':
    case 'delete':
      return `${words(node.kind, optional(node.value))};`;
    case 'try': {
      const catches = node.catches.map(({ parameter, body }) => `catch ${item(parameter)} ${item(body)}`);
      return words('try', item(node.body), ...catches, node.finalizer && `finally ${item(node.finalizer)}`);
    }
    case 'synchronized':
      return `synchronized ${expression(node.lock)} ${item(node.body)}`;
    case 'assert':
      return `${words('assert', expression(node.condition), optional(node.message))};`;
    case 'debugPrint':
      return `${node.newline ? 'println' : 'print'} ${expression(node.stream)}: ${list(node.arguments, expression)};`;
    case 'error':
      return 'ERROR;';
  }
}

export function printTree(unit: tree.CompilationUnit): string {
  return words(unit.package && `package ${path(unit.package)};`, ...unit.items.map(item));
}
