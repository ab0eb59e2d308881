import type { Site } from '../../runtime/ledger/traffic.ts';
import { trafficEntry } from '../workspace/report.ts';
import { QUESTIONS, type Prediction } from './prediction.ts';

/** What `%%explain` adds to a cell's report. */
export interface ExplainReport {
  /** Whether `traffic` is all that the cell would send. */
  readonly complete: boolean;
  readonly processors: number;
  readonly traffic: Omit<ReturnType<typeof trafficEntry>, 'depth'> & { readonly depth: number | null };
  readonly unknown: readonly (Site & { readonly what: string; readonly dependsOn: string })[];
  readonly assumesNoExceptionAt: readonly Site[];
  readonly endsWith?: Site & { readonly exception: string };
}

export function explainReport({
  traffic,
  knowsDepth,
  gaps,
  assumptions,
  failure,
}: Prediction): ExplainReport {
  return {
    complete: gaps.length === 0,
    processors: traffic.processors,
    traffic: { ...trafficEntry(traffic), depth: knowsDepth ? traffic.effort.depth : null },
    unknown: gaps.map(({ site, question, cause }) => ({
      ...site,
      what: QUESTIONS[question],
      dependsOn: [cause.value, cause.origin].filter(Boolean).join(', '),
    })),
    assumesNoExceptionAt: assumptions,
    ...(failure && { endsWith: { ...failure.site, exception: failure.className } }),
  };
}
