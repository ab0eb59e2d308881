/** Methods as C functions. They find globals, and all else that they share, in the context `c`. */
import type { Procedure, Statement } from '../../ir/ir.ts';
import { visit } from '../../ir/walk.ts';
import { CExpressions } from './expressions.ts';
import { Untranslatable, type CModule } from './module.ts';
import { CStatements, freeing } from './statements.ts';

function makesCalls(body: readonly Statement[]): boolean {
  let calls = false;
  visit(body, { expression: ({ kind }) => void (calls ||= kind === 'call') });
  return calls;
}

/** The declaration of a procedure, and what gives its definition once all borrowed functions are known. */
function translateCallee(module: CModule, procedure: Procedure, name: string) {
  const { parameters, body, placedParameters } = module.surroundings.definitionOf(procedure)!;
  if (placedParameters?.size) throw new Untranslatable(`${procedure.name} has a placed parameter`);
  const types = procedure.results.map((type) => module.type(type));
  const result = types.length > 1 ? `${name}_results` : (types[0] ?? 'void');
  const expressions = new CExpressions(module, { tally: 'c->thread.tally' });
  const statements = new CStatements(expressions, undefined, result);
  const names = parameters.map((parameter) => expressions.nameOf(parameter));
  const declared = parameters.map(({ type }, k) => `${module.type(type)} ${names[k]}`);
  const head = (own: string) => `static ${result} ${own}(${['context *restrict c', ...declared]})`;
  const text = [
    makesCalls(body) ? 'ENTER;\n' : '',
    procedure.initializes ? statements.initialization(procedure.initializes) : '',
    statements.list(body),
    types.length > 0 ? 'LEAVE(SPAR_FAILED);\n' : '',
  ].join('');
  const structure = `typedef struct{${types.map((type, k) => `${type} r${k};`).join('')}}${result};\n`;
  const define = (own: string) =>
    `${head(own)}{\nconst volatile int32_t *const stop=c->thread.stop;\n${module.borrowing('c->borrowed', 0)}${text}}\n`;
  const [saving, returning] = types.length > 0 ? [`${result} result=`, 'return result;'] : ['', ''];
  const call = `${saving}${name}_body(${['c', ...names]});`;
  const wrapper = `${head(name)}{${freeing('mark', call)}${returning}}\n`;
  return {
    declaration: `${types.length > 1 ? structure : ''}${head(name)};\n`,
    define: () =>
      module.lifetimes.freesAtReturn(procedure) ? define(`${name}_body`) + wrapper : define(name),
  };
}

/** All that the code so far calls. After this, the module's globals, fields and borrowed functions are complete. */
export function calleesText(module: CModule): string {
  const callees = [];
  // Translating one callee may add others.
  for (const [procedure, name] of module.callees) callees.push(translateCallee(module, procedure, name));
  return [...callees.map(({ declaration }) => declaration), ...callees.map(({ define }) => define())].join(
    '',
  );
}
