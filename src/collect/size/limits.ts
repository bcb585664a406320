// Which limit of `size-limits` holds for an export.
import picomatch from 'picomatch';
import { remember } from '../../base/lists.ts';

export interface SizeLimit {
	/** An export's name, or a glob. */
	pattern: string;
	/** Gzipped JS and CSS together. */
	bytes: number;
}

/** Thousands of exports may be held against each. */
const matchers = new WeakMap<SizeLimit, picomatch.Matcher>();

export const matchesExport = (limit: SizeLimit, name: string): boolean =>
	remember(matchers, limit, () => picomatch(limit.pattern, { dot: true, bash: true }))(name);

/** A name, then a list of names such as `{Tab,Tabs}`, then the glob that spells out the most characters. */
function specificity({ pattern }: SizeLimit): number {
	if (!picomatch.scan(pattern).isGlob && !pattern.startsWith('!')) return 2000;
	if (/^[^*?[(!]+$/.test(pattern)) return 1000;
	return pattern.replace(/^!.*|\{.*?\}|\[.*?\]|\(.*?\)|[*?]/g, '').length;
}

/** The most specific one that matches, and of equally specific ones the lowest. */
export const limitOf = <Limit extends SizeLimit>(limits: Limit[], name: string): Limit | undefined =>
	limits
		.filter((limit) => matchesExport(limit, name))
		.sort((a, b) => specificity(b) - specificity(a) || a.bytes - b.bytes)[0];

/** Whether a limit other than `*` matches it, so that no sample may leave it out. */
export const hasOwnLimit = (limits: SizeLimit[], name: string): boolean =>
	limits.some((limit) => !/^\*+$/.test(limit.pattern) && matchesExport(limit, name));
