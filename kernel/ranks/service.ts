/** What the thread that runs cells does besides: it hands its workspace over, takes one over, and serves as a rank. */
import { deserialize, serialize } from 'node:v8';
import type { Distribution } from '../../runtime/array/distribution.ts';
import { bytesOf } from '../../runtime/array/element.ts';
import type { Rank } from '../../runtime/mpi/rank.ts';
import { Steps } from '../../runtime/mpi/steps.ts';
import { shareCores } from '../../runtime/native/threads.ts';
import { joinCluster } from '../../runtime/transport/cluster.ts';
import type { CellRequest } from '../workspace/cell.ts';
import { FileError } from '../workspace/read-text.ts';
import type { Session } from '../workspace/session.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Image } from './image/image.ts';
import { pack, type Packed } from './image/pack.ts';
import { reconcile } from './image/reconcile.ts';
import { unpack, type Unpacked } from './image/unpack.ts';
import { intentOf } from './intent.ts';
import type { Invitation } from './messages.ts';

/** In objects and elements: how much of the variables the kernel keeps, in case a rank dies. */
const BACKUP_ROOM = 1 << 17;

export interface Place {
  readonly rank: number;
  readonly size: number;
  /** How many ranks are on this computer. */
  readonly neighbours: number;
}

/** Some bytes of one load. */
export interface Stretch {
  readonly load: number;
  readonly part?: Image['loads'][number]['part'];
  readonly start: number;
  readonly length: number;
}

export class Service {
  private joined: Rank | undefined;
  private outgoing: Packed | undefined;
  private incoming: (Unpacked & { readonly session: Session }) | undefined;

  constructor(private readonly workspace: Workspace) {}

  intent(request: CellRequest) {
    return intentOf(this.workspace.session, request);
  }

  /** The image of all but placed arrays and what is large. */
  backup(): Uint8Array {
    const omits = ({ distribution }: { distribution?: Distribution }) =>
      Boolean(distribution?.element.planes.length);
    return serialize(pack(this.workspace.session, { omits, room: BACKUP_ROOM }).image);
  }

  /** Readies the workspace to be read. All ranks would give the same image, so only the first does. */
  pack() {
    const { image } = (this.outgoing = pack(this.workspace.session));
    return this.joined?.rank ? undefined : { image: serialize(image), loads: image.loads };
  }

  /** Nothing, for an array that is no longer in use here. */
  read(stretches: readonly Stretch[]): (Uint8Array | undefined)[] {
    const { planes, divided } = this.outgoing!;
    return stretches.map(({ load, part, start, length }) => {
      const plane = part ? divided.get(part.array)?.storeOf(part.owner)[part.plane] : planes[load];
      return plane && bytesOf(plane).slice(start, start + length);
    });
  }

  /** Makes a session that is not yet the workspace's. Tells which loads it awaits, and which variables it lacks. */
  unpack(bytes: Uint8Array) {
    const [image, session] = [deserialize(bytes) as Image, this.workspace.newSession()];
    const { planes, divided } = unpack(image, session);
    this.incoming = { planes, divided, session };
    return { awaited: image.loads.map((_, load) => planes[load] !== undefined), lost: image.lost };
  }

  write(stretches: readonly Stretch[], contents: readonly (Uint8Array | undefined)[]): void {
    for (const [k, { load, start }] of stretches.entries())
      bytesOf(this.incoming!.planes[load]!).set(contents[k] ?? [], start);
  }

  /** Ends a handover. Unless it `isComplete`, the workspace stays as it was. */
  settle(isComplete: boolean): void {
    if (isComplete && this.incoming) this.workspace.session = this.incoming.session;
    this.incoming = this.outgoing = undefined;
  }

  async join(words: Int32Array): Promise<Place> {
    const [{ Rank }, { World }] = await Promise.all([
      import('../../runtime/mpi/rank.ts'),
      import('../../runtime/mpi/world.ts'),
    ]);
    const { stop } = this.workspace.session.machine.host;
    const world = new World(new Steps(words, stop));
    joinCluster((this.joined = new Rank(world, stop, [FileError])));
    shareCores(world.neighbours);
    return { rank: world.rank, size: world.size, neighbours: world.neighbours };
  }

  share(invitation: Invitation | undefined): Invitation {
    return this.joined!.world.broadcastValue(invitation, 0);
  }

  begin(): void {
    this.joined!.begin();
  }

  end(hasRunCell: boolean) {
    const { world, rank } = this.joined!;
    return { progress: world.steps.progress, backup: hasRunCell && rank === 0 ? this.backup() : undefined };
  }

  /** Gives every rank the variables of rank 0, and tells which could not be kept. */
  reconcile() {
    const { workspace, joined } = this;
    const session = workspace.newSession();
    const lost = reconcile(joined!, workspace.session, session);
    workspace.session = session;
    return { lost, backup: joined!.rank === 0 ? this.backup() : undefined };
  }

  leave(): void {
    this.joined!.world.leave();
  }
}
