/**
 * One rank's part in a round of transfers. What goes to one rank is a stream of messages of bounded size, and the
 * k-th of each stream makes a wave. Buffers therefore stay small, and no count overflows MPI's `int`.
 */
import { runCopy, type CopyPlan } from '../array/copy.ts';
import type { Plane } from '../array/element.ts';
import type { Copier, CopyOptions } from '../native/copier.ts';
import type { Endpoint, Transfer } from '../transport/transport.ts';
import type { Hosting } from './hosting.ts';
import { piecesOf, type End, type Piece } from './pieces.ts';
import { LONGEST_MESSAGE, type Message, type World } from './world.ts';

/** Stands for any typed array. */
type Typed = Int8Array<ArrayBuffer>;
type TypedClass = new (buffer: ArrayBuffer) => Typed;

/** A message that fits the cache is packed and sent faster. With many ranks they are smaller, to bound the buffers. */
const MESSAGE_BYTES = { most: 1 << 19, least: 1 << 15, forAllRanks: 1 << 24 };

/** Where messages are packed and unpacked: a slot for each rank and direction. Unused ones take no memory. */
export class Staging {
  readonly messageBytes: number;
  private readonly memory: ArrayBuffer;
  private readonly views = new Map<TypedClass, Typed>();

  constructor(ranks: number) {
    const { most, least, forAllRanks } = MESSAGE_BYTES;
    this.messageBytes = Math.max(least, Math.min(most, 2 ** Math.floor(Math.log2(forAllRanks / ranks))));
    this.memory = new ArrayBuffer(2 * ranks * this.messageBytes);
  }

  slotOf(peer: number, end: End): number {
    return (2 * peer + Number(end === 'to')) * this.messageBytes;
  }

  as(type: TypedClass): Typed {
    if (!this.views.has(type)) this.views.set(type, new type(this.memory));
    return this.views.get(type)!;
  }
}

/** A piece of one plane of a transfer, at a byte of the staging memory. */
interface Parcel<E extends Endpoint> {
  readonly transfer: Transfer<E>;
  readonly plane: number;
  readonly type: TypedClass;
  readonly piece: Piece;
  /** In elements. */
  readonly at: number;
}

type Packing<E extends Endpoint> = Parcel<E> & { readonly plan: CopyPlan };

interface Draft<E extends Endpoint> {
  readonly parcels: Parcel<E>[];
  bytes: number;
}

class Wave<E extends Endpoint> {
  readonly packings: Record<End, Packing<E>[]> = { from: [], to: [] };
  readonly staged: Message[] = [];
  /** Those that go straight from a buffer, or into one. */
  readonly direct: (Parcel<E> & { readonly peer: number; readonly end: End; readonly start: number })[] = [];
  readonly combining: Parcel<E>[] = [];
}

export class Exchange<E extends Endpoint> {
  private readonly waves: Wave<E>[] = [];
  private readonly local: Transfer<E>[] = [];
  /** In their order, which decides how sums are rounded. */
  private readonly combining: { readonly transfer: Transfer<E>; readonly isLocal: boolean }[] = [];
  /** An end that is here, and the types that it had when the waves were made. */
  private sample: { readonly end: E; readonly types: readonly unknown[] } | undefined;

  constructor(
    transfers: readonly Transfer<E>[],
    planesOf: (end: E) => readonly Plane[],
    hosting: Hosting,
    private readonly staging: Staging,
  ) {
    const streams = { from: new Map<number, Draft<E>[]>(), to: new Map<number, Draft<E>[]>() };
    const add = (transfer: Transfer<E>, end: End, peer: number) => {
      const planes = planesOf(transfer[end]);
      this.sample ??= { end: transfer[end], types: planes.map((plane) => plane.constructor) };
      if (!streams[end].has(peer)) streams[end].set(peer, []);
      this.append(streams[end].get(peer)!, staging.slotOf(peer, end), transfer, planes);
    };
    const { rank } = hosting;
    for (const transfer of transfers) {
      const hosts = hosting.hostsOf(transfer.to);
      const isSource = hosting.isHere(transfer.from);
      if (isSource) {
        for (const [peer, receiver] of hosts)
          if (peer !== rank && hosting.senderTo(peer, receiver, transfer.from) === rank)
            add(transfer, 'from', peer);
      }
      if (!hosts.has(rank)) continue;
      if (!isSource) add(transfer, 'to', hosting.senderTo(rank, hosts.get(rank)!, transfer.from));
      if (transfer.combine) this.combining.push({ transfer, isLocal: isSource });
      else if (isSource && !transfer.isEcho) this.local.push(transfer);
    }
    for (const end of ['to', 'from'] as const) {
      for (const [peer, drafts] of streams[end])
        drafts.forEach((draft, k) => this.post((this.waves[k] ??= new Wave()), draft, peer, end));
    }
  }

  /** A collective's transfers serve arrays of any type. */
  suits(planesOf: (end: E) => readonly Plane[]): boolean {
    if (!this.sample) return true;
    const [planes, { types }] = [planesOf(this.sample.end), this.sample];
    return planes.length === types.length && planes.every((plane, k) => plane.constructor === types[k]);
  }

  run(planesOf: (end: E) => readonly Plane[], world: World, copier: Copier, options?: CopyOptions): void {
    const { staging } = this;
    const packingEnds = (own: End) => (packing: Packing<E>, end: End) => [
      end === own ? planesOf(packing.transfer[own])[packing.plane] : staging.as(packing.type),
    ];
    const chosen = (transfer: Transfer<E>, end: End) => {
      const all = planesOf(transfer[end]);
      return transfer.planes?.map((plane) => all[plane]) ?? all;
    };
    const arrived = new Map<Transfer<E>, [Parcel<E>, Typed][]>();
    for (const { packings, staged, direct, combining } of this.waves) {
      copier.run(packings.from, packingEnds('from'), options);
      const straight = direct.map(({ transfer, plane, piece, peer, end, start }) => ({
        peer,
        isSend: end === 'from',
        bytes: (planesOf(transfer[end])[plane] as Typed).subarray(start, start + piece.size),
      }));
      world.exchange(straight.length > 0 ? [...straight, ...staged] : staged);
      copier.run(packings.to, packingEnds('to'), options);
      for (const parcel of combining) {
        const { transfer, type, at, piece } = parcel;
        if (!arrived.has(transfer)) arrived.set(transfer, []);
        arrived.get(transfer)!.push([parcel, staging.as(type).slice(at, at + piece.size)]);
      }
    }
    copier.run(this.local, chosen, options);
    for (const { transfer, isLocal } of this.combining) {
      const { plan, combine, to } = transfer;
      if (isLocal) runCopy(plan, chosen(transfer, 'from'), chosen(transfer, 'to'), combine);
      for (const [{ piece, plane }, values] of arrived.get(transfer) ?? [])
        runCopy(piece.planAt('to', 0), [values], [planesOf(to)[plane]], combine);
    }
  }

  private append(stream: Draft<E>[], slot: number, transfer: Transfer<E>, planes: readonly Plane[]): void {
    const { messageBytes } = this.staging;
    for (const plane of transfer.planes ?? planes.keys()) {
      const { BYTES_PER_ELEMENT: width, constructor } = planes[plane] as Typed;
      const longest = transfer.combine ? messageBytes : LONGEST_MESSAGE;
      for (const piece of piecesOf(transfer.plan, messageBytes / width, longest / width)) {
        let draft = stream.at(-1);
        let start = draft ? Math.ceil(draft.bytes / width) * width : Infinity;
        if (!draft || start + piece.size * width > messageBytes) {
          stream.push((draft = { parcels: [], bytes: 0 }));
          start = 0;
        }
        const type = constructor as TypedClass;
        draft.parcels.push({ transfer, plane, type, piece, at: (slot + start) / width });
        draft.bytes = start + piece.size * width;
      }
    }
  }

  private post(wave: Wave<E>, { parcels, bytes }: Draft<E>, peer: number, end: End): void {
    const combines = ({ transfer }: Parcel<E>) => end === 'to' && transfer.combine !== undefined;
    const [first] = parcels;
    const start = parcels.length === 1 && !combines(first) ? first.piece.startAt(end) : undefined;
    if (start !== undefined) return void wave.direct.push({ ...first, peer, end, start });
    const slot = this.staging.slotOf(peer, end);
    const memory = this.staging.as(Int8Array).subarray(slot, slot + bytes);
    wave.staged.push({ peer, isSend: end === 'from', bytes: memory });
    for (const parcel of parcels) {
      if (combines(parcel)) wave.combining.push(parcel);
      else wave.packings[end].push({ ...parcel, plan: parcel.piece.planAt(end, parcel.at) });
    }
  }
}
