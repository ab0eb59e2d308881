/** Moves a workspace between the kernel's own thread and the ranks. */
import { MpiError } from '../../runtime/mpi/build.ts';
import type { Served, ServiceName } from '../workspace/link.ts';
import type { WorkspaceThread } from '../workspace/thread.ts';
import type { Crew } from './crew.ts';
import type { Load } from './image/image.ts';
import type { Service, Stretch } from './service.ts';

/** So much of the arrays is under way at a time. */
const BATCH_BYTES = 1 << 24;

/** The threads that have a workspace. Those for which `parametersOf` gives nothing are left out. */
export type Party = <Name extends ServiceName>(
  name: Name,
  parametersOf: (member: number) => Parameters<Service[Name]> | undefined,
) => Promise<Served<Name>[]>;

export function threadParty(thread: WorkspaceThread): Party {
  return async (name, parametersOf) => {
    const parameters = parametersOf(0);
    return parameters ? [await thread.serve(name, ...parameters)] : [];
  };
}

export function crewParty(crew: Crew): Party {
  return async (name, parametersOf) => {
    const returns = await crew.call((rank) => {
      const parameters = parametersOf(rank);
      return parameters && { name: 'serve', parameters: [name, ...parameters] };
    });
    const failed = returns.findIndex((each) => each?.fault !== undefined);
    if (failed >= 0) throw new MpiError(`on rank ${failed}, ${returns[failed].fault}`);
    return returns.map(({ value }) => value as Served<typeof name>);
  };
}

function* batchesOf(loads: readonly Load[]): Generator<Stretch[]> {
  let [batch, room]: [Stretch[], number] = [[], BATCH_BYTES];
  for (const [load, { bytes, part }] of loads.entries()) {
    for (let start = 0, length; start < bytes; start += length) {
      length = Math.min(room, bytes - start);
      batch.push({ load, part, start, length });
      if ((room -= length) > 0) continue;
      yield batch;
      [batch, room] = [[], BATCH_BYTES];
    }
  }
  if (batch.length > 0) yield batch;
}

/** If this throws, both still have what they had. */
export async function handOver(from: Party, to: Party, signal: AbortSignal): Promise<void> {
  let isComplete = false;
  try {
    const { image, loads } = (await from('pack', () => []))[0]!;
    const takers = await to('unpack', () => [image]);
    for (const batch of batchesOf(loads)) {
      signal.throwIfAborted();
      const heldBy = (member: number) => batch.filter(({ load }) => loads[load].rank === member);
      const contents = new Map<Stretch, Uint8Array | undefined>();
      const read = await from('read', (member) => (heldBy(member).length ? [heldBy(member)] : undefined));
      read.forEach((all, member) => heldBy(member).forEach((stretch, k) => contents.set(stretch, all[k])));
      await to('write', (member) => {
        const awaited = batch.filter(({ load }) => takers[member].awaited[load]);
        return awaited.length ? [awaited, awaited.map((stretch) => contents.get(stretch))] : undefined;
      });
    }
    isComplete = true;
  } finally {
    await to('settle', () => [isComplete]);
    await from('settle', () => [false]);
  }
}
