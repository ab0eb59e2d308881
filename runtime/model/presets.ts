/**
 * The AP1000's figures are from Shimizu, Horie and Ishihata, "A Fast Message Handling Mechanism: Its Realisation on
 * the AP1000", 1993, and Hayashi and others, "AP1000+: An Architecture That Supports Parallelizing Compilers", 1995.
 */
import { assumed, derived, withDefaults, type MachineModel } from './machine-model.ts';

function preset(name: string, description: string, given: Parameters<typeof withDefaults>[0]): MachineModel {
  return { name, description, parameters: withDefaults(given), hosts: [], links: [] };
}

const AP1000 = {
  operation: derived(0.212e-6, 'LINPACK 4000 on 64 cells: 170 s, 17% of it communication'),
  topology: derived('torus', 'the T-net'),
  latency: assumed(0, 'not published; it is part of the overheads'),
  hopLatency: assumed(0, 'wormhole routing makes distance almost irrelevant'),
  barrier: assumed(0, 'done in hardware; not published'),
  diskLatency: assumed(0.02, 'a disk of the time'),
  diskBandwidth: assumed(2e6, 'a disk of the time'),
};

/** The line through the published half round trips of 10 and 10,240 bytes. */
function throughPingPong(short: number, long: number) {
  const perByte = (long - short) / (10_240 - 10);
  const points = `${short} µs for 10 bytes and ${long} µs for 10,240`;
  const overhead = derived((short - 10 * perByte) / 2e6, `half of the fixed part of ${points}`);
  return {
    sendOverhead: overhead,
    receiveOverhead: overhead,
    bandwidth: derived(1e6 / perByte, `the slope through ${points}`),
  };
}

const T_NET = derived(25e6, "the simulator's 0.04 µs a byte, which is a channel of the T-net");

export const DEFAULT_MODEL = preset('cluster', 'An illustrative modern cluster, with one processor a node.', {
  operation: assumed(0.5e-9),
  sendOverhead: assumed(0.5e-6),
  receiveOverhead: assumed(0.5e-6),
  latency: assumed(1e-6),
  bandwidth: assumed(1e10),
  barrierPerLevel: assumed(2e-6, 'an empty message'),
});

export const PRESETS: readonly MachineModel[] = [
  preset('ap1000', 'The Fujitsu AP1000, with line sending and buffer receiving.', {
    ...AP1000,
    ...throughPingPong(32.8, 491),
  }),
  preset('ap1000-dma', 'The Fujitsu AP1000, with DMA and interrupts.', {
    ...AP1000,
    ...throughPingPong(112, 1590),
  }),
  preset('ap1000-put', 'The Fujitsu AP1000, with PUT and GET in software.', {
    ...AP1000,
    sendOverhead: derived(20e-6, 'prologue and DMA setup'),
    sendPerByte: derived(0.04e-6, 'writing the cache back'),
    receiveOverhead: derived(35e-6, 'interrupt and DMA setup'),
    receivePerByte: derived(0.04e-6, 'flushing the cache'),
    bandwidth: T_NET,
  }),
  preset('ap1000-plus', 'The Fujitsu AP1000+, with PUT and GET in hardware.', {
    ...AP1000,
    operation: derived(AP1000.operation.value / 8, "the simulator's factor of 0.125 on the AP1000"),
    sendOverhead: derived(1e-6, 'the prologue'),
    receiveOverhead: derived(0, 'the hardware receives'),
    latency: derived(0.8e-6, 'two DMA setups'),
    bandwidth: T_NET,
  }),
  preset('shared-memory', 'An illustrative node whose cores copy through one memory, and share one disk.', {
    operation: assumed(0.5e-9),
    sendOverhead: assumed(0.1e-6),
    receiveOverhead: assumed(0.1e-6),
    receivePerByte: assumed(0.1e-9, 'the receiver copies'),
    latency: assumed(0),
    bandwidth: assumed(5e10, 'the memory'),
    sharing: assumed('shared'),
    barrierPerLevel: assumed(0.2e-6, 'an empty message'),
    disks: assumed(1),
  }),
  preset('ethernet', 'Illustrative workstations, with TCP over switched gigabit Ethernet.', {
    operation: assumed(0.5e-9),
    sendOverhead: assumed(10e-6),
    receiveOverhead: assumed(10e-6),
    latency: assumed(30e-6),
    bandwidth: assumed(125e6),
    barrierPerLevel: assumed(50e-6, 'an empty message'),
  }),
  DEFAULT_MODEL,
];
