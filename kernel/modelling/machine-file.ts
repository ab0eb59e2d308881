/** Machines as JSON. docs/machine.schema.json is made from `machineSchema`. */
import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { MAX_PROCESSORS } from '../../runtime/layout/processors.ts';
import {
  assumed,
  BASES,
  CHOICES,
  PARAMETERS,
  QUANTITIES,
  withDefaults,
} from '../../runtime/model/machine-model.ts';
import type {
  Essentials,
  MachineModel,
  Parameter,
  Parameters,
  Unit,
} from '../../runtime/model/machine-model.ts';
import { PRESETS } from '../../runtime/model/presets.ts';
import { once } from '../../runtime/transport/once.ts';
import { readJson } from '../workspace/read-json.ts';
import { FileError } from '../workspace/read-text.ts';
import { checked, choiceOf, FieldError, formatOf, listOf, mustBe } from './fields.ts';
import { numberIn, objectOf, suggestion, text, wholeNumberIn } from './fields.ts';

const MACHINE_FORMAT = 1;
const MOST_HOSTS = 4096;
const ESSENTIALS = ['operation', 'latency', 'bandwidth'] as const;

export const PRESET_NAMES = PRESETS.map(({ name }) => name);

// The bounds keep every time finite.
const IN_UNIT = {
  seconds: numberIn(0, 1e6, 'a number of seconds from 0 to 1e6'),
  'seconds a byte': numberIn(0, 1e6, 'a number of seconds a byte from 0 to 1e6'),
  'bytes a second': numberIn(1e-6, 1e30, 'a number of bytes a second from 1e-6 to 1e30'),
  operations: numberIn(0, 1e6, 'a number of operations from 0 to 1e6'),
  count: wholeNumberIn(0, MAX_PROCESSORS),
} satisfies Record<Unit, z.ZodMiniType>;

function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

function parameterOf(value: z.ZodMiniType, description: string) {
  const marked = objectOf({ value, basis: choiceOf(BASES), note: z.optional(text) });
  return described(z.optional(z.union([value, marked])), description);
}

const parametersSchema = objectOf(
  Object.fromEntries([
    ...Object.entries(QUANTITIES).map(([name, { unit, summary }]) => [
      name,
      parameterOf(IN_UNIT[unit], `${summary} (${unit})`),
    ]),
    ...Object.entries(CHOICES).map(([name, { values, summary }]) => [
      name,
      parameterOf(choiceOf(values), summary),
    ]),
  ]) as Record<Parameter, ReturnType<typeof parameterOf>>,
);

const atMostHosts = z.maxLength(MOST_HOSTS, mustBe(`a list of at most ${MOST_HOSTS}`));

const hostSchema = objectOf({
  name: text,
  type: z.optional(text),
  speed: z.optional(numberIn(1e-6, 1e6, 'a number from 1e-6 to 1e6')),
  processors: z.optional(wholeNumberIn(1, MAX_PROCESSORS)),
});

const linkSchema = objectOf({
  between: listOf(text).check(z.length(2, mustBe('the names of two hosts'))),
  latency: z.optional(IN_UNIT.seconds),
  bandwidth: z.optional(IN_UNIT['bytes a second']),
  sharing: z.optional(choiceOf(CHOICES.sharing.values)),
});

export const machineSchema = objectOf({
  $schema: z.optional(text),
  format: formatOf(MACHINE_FORMAT),
  name: text,
  description: z.optional(text),
  base: described(z.optional(choiceOf(PRESET_NAMES)), `without it, ${ESSENTIALS.join(', ')} must be given`),
  parameters: z.optional(parametersSchema),
  torus: z.optional(
    listOf(wholeNumberIn(1, MAX_PROCESSORS)).check(z.minLength(1, mustBe('a list of extents'))),
  ),
  hosts: z.optional(listOf(hostSchema).check(atMostHosts)),
  links: z.optional(listOf(linkSchema).check(atMostHosts)),
});

export type MachineFile = z.infer<typeof machineSchema>;

function parametersOf({ base, parameters = {} }: MachineFile): Parameters {
  const entries = Object.entries(parameters).map(([name, given]) => [
    name,
    typeof given === 'object' ? given : assumed(given),
  ]);
  const all: Partial<Parameters> = {
    ...PRESETS.find(({ name }) => name === base)?.parameters,
    ...Object.fromEntries(entries),
  };
  const missing = ESSENTIALS.find((name) => !all[name]);
  if (missing) throw new FieldError(['parameters', missing], 'is missing; give it, or a preset as base');
  return withDefaults(all as Essentials);
}

function checkNames({ hosts = [], links = [] }: MachineFile): void {
  const names = new Set<string>();
  for (const [k, { name }] of hosts.entries()) {
    if (names.has(name)) throw new FieldError(['hosts', k, 'name'], `repeats the name '${name}'`);
    names.add(name);
  }
  const joined = new Set<string>();
  for (const [k, { between }] of links.entries()) {
    const [path, pair] = [['links', k, 'between'], JSON.stringify(between.toSorted())];
    const unknown = between.find((name) => !names.has(name));
    if (unknown !== undefined) throw new FieldError(path, `names '${unknown}', which is no host`);
    if (joined.has(pair)) throw new FieldError(path, 'joins two hosts that an earlier link joins');
    joined.add(pair);
  }
}

/** Throws a `FieldError`. */
export function machineFrom(json: unknown): MachineModel {
  const file = checked(machineSchema, json);
  const { name, description = '', torus, hosts = [], links = [] } = file;
  const parameters = parametersOf(file);
  checkNames(file);
  if (torus && parameters.topology.value !== 'torus')
    throw new FieldError(['torus'], `needs the topology torus, not ${parameters.topology.value}`);
  return {
    name,
    description,
    parameters,
    ...(torus && { torus }),
    hosts: hosts.map((host) => ({ ...host, speed: host.speed ?? 1, processors: host.processors ?? 1 })),
    links: links.map((link) => ({ ...link, between: [link.between[0], link.between[1]] })),
  };
}

/** Says all, so that it means the same if a preset or a default changes. */
export function machineFile({
  name,
  description,
  parameters,
  torus,
  hosts,
  links,
}: MachineModel): MachineFile {
  return {
    format: MACHINE_FORMAT,
    name,
    description,
    parameters: Object.fromEntries(PARAMETERS.map((parameter) => [parameter, parameters[parameter]])),
    ...(torus && { torus: [...torus] }),
    hosts: [...hosts],
    links: links.map((link) => ({ ...link, between: [...link.between] })),
  };
}

/** A preset, or else a file. Throws a `FileError`. */
export function findMachine(nameOrPath: string): MachineModel {
  const preset = PRESETS.find(({ name }) => name === nameOrPath);
  if (preset) return preset;
  if (!/[./\\]/.test(nameOrPath) && !once(() => existsSync(nameOrPath))) {
    const hint = suggestion(nameOrPath, PRESET_NAMES, 'presets');
    throw new FileError(`no machine is named '${nameOrPath}'; ${hint}`);
  }
  try {
    return machineFrom(readJson(nameOrPath, 'a machine', z.unknown()));
  } catch (error) {
    throw error instanceof FieldError
      ? new FileError(`${nameOrPath} is not a machine: ${error.message}`)
      : error;
  }
}
