import { defaultOf } from '../../ir/build.ts';
import type { Assign, Class, Loop, SetField, Statement, Switch, Try } from '../../ir/ir.ts';
import type { Span } from '../../source.ts';
import { emitStore } from './arrays.ts';
import { emitCall, emitReceive, emitReturn, resultRegisters } from './calls.ts';
import { numberText, perform, property, type Emitter, type Setup } from './emitter.ts';
import { isInstance } from './expressions.ts';
import { emitRepetition } from './loops.ts';
import { emitEach, emitRangeLoop } from './parallel-loop.ts';
import { emitNoCommunication, emitPlaced } from './placements.ts';

function announce(emitter: Emitter, holder: string, keys: readonly string[], setup: Setup): void {
  for (const key of keys) {
    setup.push(`${emitter.use('runtime')}.journal.beforeProperty(${holder},${JSON.stringify(key)})`);
  }
}

function emitAssign(emitter: Emitter, { variable, value }: Assign): string {
  const targets = emitter.slotsOf(variable);
  const isAnnounced = emitter.journaled && variable.storage === 'global';
  if (targets.length === 1 && !isAnnounced) return `${targets[0]}=${emitter.scalar(value)};`;
  const setup: Setup = [];
  const slots = emitter.held(value, setup);
  if (isAnnounced) {
    const keys = ['value', 'valueH'].slice(0, slots.length);
    announce(emitter, emitter.constant(emitter.linker.cell(variable)), keys, setup);
  }
  return perform([...setup, ...targets.map((target, k) => `${target}=${slots[k]}`)]);
}

function emitSetField(emitter: Emitter, { object, field, value, span }: SetField): string {
  const setup: Setup = [];
  const [holder] = emitter.held(object, setup);
  const slots = emitter.held(value, setup);
  const keys = [field.key, `${field.key}^`].slice(0, slots.length);
  if (emitter.journaled) announce(emitter, `${emitter.at(span)}${holder}`, keys, setup);
  return perform([
    ...setup,
    ...keys.map((key, k) => `${emitter.at(span)}${holder}${property(key)}=${slots[k]}`),
  ]);
}

function emitLoop(emitter: Emitter, node: Loop): string {
  const { label, condition, body, update } = node;
  const loop = emitRepetition(emitter, node, () => ({
    condition: emitter.counted(condition),
    body: emitter.iteration(label, emitter.statements(body)),
    update: emitter.statements(update),
  }));
  return `${emitter.label(label)}:{${loop}}`;
}

function emitSwitch(emitter: Emitter, { label, selector, cases }: Switch): string {
  const chosen = emitter.scalar(selector);
  const clauses = cases.map(
    ({ value, body }) =>
      `${value === undefined ? 'default' : `case ${numberText(value)}`}:${emitter.statements(body)}`,
  );
  return `${emitter.label(label)}:switch(${chosen}){${clauses.join('')}}`;
}

function emitCatches(emitter: Emitter, { body, catches }: Try): string {
  const attempt = emitter.statements(body);
  if (catches.length === 0) return attempt;
  const thrown = emitter.fresh('thrown');
  const clauses = catches.map((clause) => {
    const handler = `var ${emitter.variable(clause.variable)}=${thrown};${emitter.statements(clause.body)}`;
    return `if(${isInstance(emitter, thrown, clause.class)}){${handler}}else `;
  });
  const conversion = `${thrown}=${emitter.use('runtime')}.caught(${thrown});`;
  return `try{${attempt}}catch(${thrown}){${conversion}${clauses.join('')}throw ${thrown};}`;
}

function emitTry(emitter: Emitter, node: Try): string {
  if (node.finalizer.length === 0) return emitCatches(emitter, node);
  const runs = emitter.temporary();
  const attempt = emitCatches(emitter, node);
  // A `return` may be on its way, with results in registers that the finalizer's calls use too.
  const [saving, restoring]: Setup[] = [[], []];
  for (const register of resultRegisters(emitter, emitter.options.results ?? [])) {
    restoring.push(`${register}=${emitter.hold(register, saving)}`);
  }
  const finalizer = `${perform(saving)}${emitter.statements(node.finalizer)}${perform(restoring)}`;
  const passing = `${runs}=${emitter.help('isCatchable', ['thrown'])};throw thrown;`;
  return `${runs}=true;try{${attempt}}catch(thrown){${passing}}finally{if(${runs}){${finalizer}}}`;
}

export function emitInitialize(emitter: Emitter, type: Class, span?: Span): string {
  if (emitter.linker.isInitialized(type)) return '';
  const javaClass = emitter.constant(emitter.linker.type(type));
  const mark = span ? emitter.at(span) : '';
  return `if(!${javaClass}.isStarted)${mark}${emitter.use('runtime')}.initialize(${javaClass});`;
}

export function emitStatement(emitter: Emitter, node: Statement): string {
  switch (node.kind) {
    case 'declare': {
      const slots = emitter.slots(node.value ?? defaultOf(node.variable.type));
      return `var ${emitter.declare(node.variable).map((name, k) => `${name}=${slots[k]}`)};`;
    }
    case 'assign':
      return emitAssign(emitter, node);
    case 'store':
      return emitter.options.overrides?.store?.(node, emitter) ?? emitStore(emitter, node);
    case 'setField':
      return emitSetField(emitter, node);
    case 'evaluate':
      return perform(
        node.value.kind === 'call' ? [emitCall(emitter, node.value)] : emitter.slots(node.value),
      );
    case 'receive':
      return emitReceive(emitter, node);
    case 'return':
      return emitReturn(emitter, node);
    case 'if': {
      const first = `if(${emitter.scalar(node.condition)}){${emitter.statements(node.whenTrue)}}`;
      return node.whenFalse.length ? `${first}else{${emitter.statements(node.whenFalse)}}` : first;
    }
    case 'block':
      return `${node.label ? `${emitter.label(node.label)}:` : ''}{${emitter.statements(node.body)}}`;
    case 'loop':
      return emitLoop(emitter, node);
    case 'break':
      return `break ${emitter.label(node.label)};`;
    case 'continue':
      return `break ${emitter.label(node.label)}C;`;
    case 'switch':
      return emitSwitch(emitter, node);
    case 'throw':
      return `throw(${emitter.scalar(node.value)}??${emitter.help('nullPointer', [], node.span)});`;
    case 'try':
      return emitTry(emitter, node);
    case 'initialize':
      return emitInitialize(emitter, node.class, node.span);
    case 'rangeLoop':
      return emitRangeLoop(emitter, node);
    case 'each':
      return emitEach(emitter, node);
    case 'placed':
      return emitPlaced(emitter, node);
    case 'noCommunication':
      return emitNoCommunication(emitter, node);
  }
}
