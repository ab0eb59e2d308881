/** The places in the source that traffic is charged to. One span always has the same. */
import type { Site } from '../../../runtime/schedule/plan.ts';
import { memoize } from '../../memoize.ts';
import { positionOf, spanText, type Span } from '../../source.ts';

/** The span that each result of `siteOf` stands for. */
export const siteSpans = new WeakMap<Site, Span>();
/** The accesses outside plans that are promised to be `resident`. */
export const residentSites = new WeakSet<Site>();

export const siteOf = memoize((span: Span): Site => {
  const { name, isLibrary } = span.source;
  const position = positionOf(span.source, span.start);
  const site = { source: name, ...position, text: spanText(span), ...(isLibrary && { isLibrary }) };
  siteSpans.set(site, span);
  return site;
});

/** The head of a loop, without its body. */
function headOf(text: string): string {
  if (!/^(for(each|all)?|while)\s*\(/.test(text)) return text.split('\n')[0].trim();
  let depth = 0;
  const end = [...text.matchAll(/[()]/g)].find(([bracket]) => (depth += bracket === '(' ? 1 : -1) === 0);
  return text.slice(0, end && end.index + 1);
}

export const loopSiteOf = memoize((span: Span): Site => ({ ...siteOf(span), text: headOf(spanText(span)) }));
