/** The places in the source that traffic is charged to. One span always has the same. */
import type { Site } from '../../../runtime/schedule/plan.ts';
import { positionOf, spanText, type Span } from '../../source.ts';

const sites = new WeakMap<Span, Site>();
const loopSites = new WeakMap<Span, Site>();

/** The span that each result of `siteOf` stands for. */
export const siteSpans = new WeakMap<Site, Span>();
/** The accesses outside plans that are promised to be `resident`. */
export const residentSites = new WeakSet<Site>();

export function siteOf(span: Span): Site {
  if (!sites.has(span)) {
    const { name, isLibrary } = span.source;
    const position = positionOf(span.source, span.start);
    const site = { source: name, ...position, text: spanText(span), ...(isLibrary && { isLibrary }) };
    sites.set(span, site);
    siteSpans.set(site, span);
  }
  return sites.get(span)!;
}

/** The head of a loop, without its body. */
function headOf(text: string): string {
  if (!/^for(each|all)?\s*\(/.test(text)) return text.split('\n')[0].trim();
  let depth = 0;
  const end = [...text.matchAll(/[()]/g)].find(([bracket]) => (depth += bracket === '(' ? 1 : -1) === 0);
  return text.slice(0, end && end.index + 1);
}

export function loopSiteOf(span: Span): Site {
  if (!loopSites.has(span)) loopSites.set(span, { ...siteOf(span), text: headOf(spanText(span)) });
  return loopSites.get(span)!;
}
