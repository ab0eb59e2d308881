import type { DiskUsage } from '../../runtime/disk/usage.ts';
import { Tally } from '../../runtime/ledger/tally.ts';
import type { Site, Traffic } from '../../runtime/ledger/traffic.ts';
import type { CellSummary } from '../../runtime/machine.ts';
import type { MeasuredTime } from '../../runtime/transport/cluster.ts';
import type { AlignReport } from '../advice/report.ts';
import type { CheckReport } from '../checking/check.ts';
import type { CompareReport } from '../comparing/report.ts';
import type { ExplainReport } from '../explain/report.ts';
import type { modelEntry, Replayed } from '../modelling/replay.ts';
import type { SweepReport } from '../sweeping/report.ts';
import type { CellProvenance } from './provenance.ts';

export const REPORT_FORMAT = 1;
const MOST_PAIRS = 100_000;

/** A cell's entry in the report, which is also `metadata.spar` of its execute_reply. */
export interface CellReport {
  readonly status: 'ok' | 'error' | 'aborted';
  readonly stdout: string;
  readonly processors: number;
  readonly traffic: ReturnType<typeof trafficEntry>;
  /** Present if the cell used an out-of-core array. */
  readonly disk?: ReturnType<typeof diskEntry>;
  readonly modelSeconds: number;
  /** Absent if the cell was not run. */
  readonly model?: ReturnType<typeof modelEntry>;
  /** Present after `%replay`. */
  readonly replay?: readonly Replayed[];
  /** Present if the cell called `System.exit`. */
  readonly exitStatus?: number;
  /** Present under `%%align`. */
  readonly align?: AlignReport;
  /** Present under `%%check`. */
  readonly check?: CheckReport;
  /** Present under `%%compare`. */
  readonly compare?: CompareReport;
  /** Present under `%%sweep`. */
  readonly sweep?: SweepReport;
  /** Present under `%%explain`. */
  readonly explain?: ExplainReport;
  /** Absent for a cell that was not reached. */
  readonly provenance?: CellProvenance;
  /** What depends on the computer: how many times parallel loops ran on each tier, and what the cell took on MPI ranks. */
  readonly host?: { readonly loops: CellSummary['loops']; readonly measured?: MeasuredTime };
  readonly wall: { readonly seconds: number };
}

/** The entry of a cell that did nothing. */
export function emptyReport(status: CellReport['status'], processors: number): CellReport {
  const traffic = trafficEntry(new Tally().traffic());
  return { status, stdout: '', processors, traffic, modelSeconds: 0, wall: { seconds: 0 } };
}

function siteEntry<Row extends { readonly site: Site }>({
  site: { source, line, column, text },
  ...counts
}: Row) {
  return { source, line, column, text, ...counts };
}

export function trafficEntry({ messages, bytes, pairs, remoteReads, elements, effort, sites }: Traffic) {
  return {
    messages,
    bytes,
    pairs: pairs.length > MOST_PAIRS ? null : pairs,
    remoteReads,
    elements,
    ...effort,
    sites: sites.map(siteEntry),
  };
}

export function diskEntry({ sites, ...counts }: DiskUsage) {
  return { ...counts, sites: sites.map(siteEntry) };
}

/** The text of a report file, with a line for each cell, so that two reports can be compared with `diff`. */
export function reportText(cells: readonly CellReport[], provenance: object): string {
  const entries = cells.map((cell) => `\n    ${JSON.stringify(cell)}`).join(',');
  return `{\n  "format": ${REPORT_FORMAT},\n  "provenance": ${JSON.stringify(provenance)},\n  "cells": [${entries}\n  ]\n}\n`;
}
