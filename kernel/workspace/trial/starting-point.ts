/**
 * Runs a cell several times from one state.
 *
 *     const start = new StartingPoint(session.evaluator);
 *     const ordinary = start.record(runCell);
 *     const other = start.trial().run(context.runIn);
 *
 * A trial is a program of its own, with its own machine, code and heap, so nothing has to be undone after it,
 * however it ends. It copies a variable from the starting point when its code first names it. What it prints or
 * writes to files is only kept, and the clock, the input and the files answer it as they answered `record`.
 */
import { javaFailureOf } from '../../../runtime/core/exceptions.ts';
import type { NativeLibrary } from '../../../runtime/core/natives.ts';
import { Interruption } from '../../../runtime/fault.ts';
import type { Host } from '../../../runtime/host.ts';
import { NATIVES } from '../../../runtime/library/natives/index.ts';
import { Machine } from '../../../runtime/machine.ts';
import { ProgramLinker, type LinkerHooks } from '../evaluation/linker.ts';
import { Outside, type OutsideCall } from '../evaluation/outside.ts';
import type { Evaluator, Outcome } from '../evaluator.ts';
import { HeapCopier } from './heap.ts';
import { Streams, Tape } from './tape.ts';

const EXHAUSTION = /^java\.lang\.(StackOverflow|OutOfMemory)Error$/;

export interface Run {
  readonly outcome: Outcome;
  readonly streams: Streams;
  /** Holds the variables as the run left them, and the machine. */
  readonly program: ProgramLinker;
  /** Why a trial could not go on. Its outcome is then `interrupted`. */
  readonly abandoned?: string;
  /** A trial ran out of stack or memory, even if it caught that. Where it does so says nothing about other runs. */
  readonly isExhausted?: boolean;
}

export interface TrialOptions extends Pick<LinkerHooks, 'compile' | 'helpers'> {
  /** Makes the live arrays unplaced ones. */
  readonly isUnplaced?: boolean;
  /** Other processors, as `--procs` would give them. */
  readonly requested?: readonly number[];
  readonly natives?: NativeLibrary;
  /** Takes the place of `record`: the trial really reaches outside, and later ones hear what it heard. */
  readonly records?: boolean;
  /** Told of each call that reaches outside, and without one of each piece of printing. */
  onOutside?(call?: OutsideCall): void;
}

export interface Trial {
  /** Its `runtime.machine` starts with the workspace's processors and switches, which can be changed. */
  readonly program: ProgramLinker;
  run(runIn: (copy: ProgramLinker) => Outcome): Run;
  /** For the trial's helpers, to end it. */
  abandon(reason: string): never;
}

export class StartingPoint {
  readonly tape = new Tape();
  private readonly image: ProgramLinker;
  private readonly seeds: Host['seeds'];
  private isFrozen = false;

  /** Copies all that is live. */
  constructor(private readonly evaluator: Evaluator) {
    const { linker } = evaluator;
    this.seeds = linker.runtime.host.seeds?.fork();
    this.image = this.copyOf(linker, linker.runtime.host, NATIVES, {});
    for (const type of linker.classes.values()) this.image.javaClass(type);
    for (const variable of linker.globals.values()) this.image.cell(variable);
    this.isFrozen = true;
  }

  /** Makes the run that counts, in the workspace itself. */
  record(runCell: () => Outcome): Run {
    const { linker, outside } = this.evaluator;
    const { host } = linker.runtime;
    const [streams, { write }, { tap }] = [new Streams(), host, outside];
    host.write = (stream, text) => (streams.append(stream, text), write.call(host, stream, text));
    outside.tap = (call) => this.tape.record(tap ? { ...call, perform: () => tap(call) } : call, streams);
    try {
      return { outcome: runCell(), streams, program: linker };
    } finally {
      host.write = write;
      outside.tap = tap;
    }
  }

  trial(options: TrialOptions = {}): Trial {
    const { natives = NATIVES, onOutside } = options;
    const streams = new Streams();
    let abandoned: string | undefined;
    const abandon = (reason: string): never => {
      abandoned = reason;
      throw new Interruption();
    };
    const play = options.records
      ? (call: OutsideCall) => this.tape.record(call, streams)
      : this.tape.player(streams, abandon);
    const host: Host = {
      write: (stream, text) => (onOutside?.(), streams.append(stream, text)),
      readInput: () => undefined,
      stop: this.image.runtime.host.stop,
      seeds: this.seeds?.fork(),
    };
    const outside = new Outside((call) => (onOutside?.(call), play(call)));
    const program = this.copyOf(this.image, host, outside.tapped(natives), options);
    const { runtime } = program;
    const caught = runtime.caught.bind(runtime);
    let isExhausted = false;
    runtime.caught = (thrown) => {
      isExhausted ||= thrown instanceof Error && EXHAUSTION.test(javaFailureOf(thrown)?.className ?? '');
      return caught(thrown);
    };
    return {
      program,
      abandon,
      run: (runIn) => ({ outcome: runIn(program), streams, program, abandoned, isExhausted }),
    };
  }

  private copyOf(
    source: ProgramLinker,
    host: Host,
    natives: NativeLibrary,
    options: TrialOptions,
  ): ProgramLinker {
    const { processors, requested, settings, anchors, advised } = source.runtime.machine;
    const machine = new Machine(host, options.requested ?? requested);
    machine.processors = processors;
    machine.advised = advised;
    machine.settings.copyFrom(settings);
    machine.anchors.copyFrom(anchors);
    if (options.requested) machine.setProcessors(options.requested);

    const copier = new HeapCopier(source, () => copy, !options.isUnplaced);
    // What the workspace first asks for after the image was taken had no state then.
    const isOpen = () => source === this.image || !this.isFrozen;
    const copy: ProgramLinker = new ProgramLinker(machine, this.evaluator.compiler.catalog, natives, {
      ...options,
      onCell: (variable, cell) => void (isOpen() && copier.copyCell(variable, cell)),
      onClass: (type, javaClass) => void (isOpen() && copier.copyClassState(type, javaClass)),
    });
    copy.runtime.lastHash = source.runtime.lastHash;
    return copy;
  }
}
