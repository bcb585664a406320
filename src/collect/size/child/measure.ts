// Measures each app against an empty one.
import { groupBy } from '../../../base/lists.ts';
import { available, unavailable } from '../../../base/result.ts';
import type { Result } from '../../../base/result.ts';
import type { AppPlan } from '../../app/plan.ts';
import { reuseStep } from '../../app/reuse/recorder.ts';
import { describeErrors } from '../../app/vite/build.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import type { SizePart } from '../evidence.ts';
import type { AppToMeasure, Measured, ReExportChain, SizeReply, SizeRequest } from '../protocol.ts';
import { AppBundler } from './bundle.ts';
import type { Bundle } from './bundle.ts';
import { compile } from './compile.ts';

const triedWithList = 3;

export async function measureApps(
	plan: AppPlan,
	request: SizeRequest,
	onProgress: (text: string) => void
): Promise<Result<SizeReply>> {
	const ready = await attempt(async () => {
		const bundler = new AppBundler(plan, await compile(plan, request.entries));
		return { bundler, empty: await bundler.bundle({ imports: [] }) };
	});
	if (!ready.ok) return ready;
	const { bundler, empty } = ready.value;
	const measure = (app: AppToMeasure): Promise<Result<Measured>> =>
		attempt(() => reuseStep(bundler.inputsOf(app), async () => beyond(empty, await bundler.bundle(app))));
	const measureWhole = (entries: string[], more: ReExportChain[] = []): Promise<Result<Measured>> =>
		measure({ imports: [...entries.map((file) => [{ file, name: '*' }]), ...more] });

	const apps: Result<Measured>[] = [];
	for (const chain of request.exports) {
		onProgress(`measuring sizes, ${apps.length + 1} of ${request.exports.length}`);
		apps.push(await measure({ imports: [chain] }));
	}

	// The smallest exports use the least of what the others bring along, so they gain the most.
	const { withoutSideEffects, candidates = [] } = request.proposal ?? {};
	const bytesOf = (index: number): number => apps[index]!.value!.js + apps[index]!.value!.css;
	const smallest = candidates.filter((index) => apps[index]!.ok).sort((a, b) => bytesOf(a) - bytesOf(b));
	let saving: SizeReply['saving'];
	for (const index of smallest.slice(0, triedWithList)) {
		const { value } = await measure({ imports: [request.exports[index]!], withoutSideEffects });
		const bytes = value && Math.max(0, bytesOf(index) - value.js - value.css);
		if (bytes !== undefined && (!saving || bytes > saving.bytes)) saving = { index, bytes };
	}

	// Halving finds the few entries that fail among thousands.
	async function buildable(entries: string[]): Promise<string[]> {
		if ((await measureWhole(entries)).ok) return entries;
		if (entries.length === 1) return [];
		const half = entries.length >> 1;
		return [...(await buildable(entries.slice(0, half))), ...(await buildable(entries.slice(half)))];
	}
	const whole = await measureWhole(request.entries);
	if (whole.ok) return available({ apps, saving, whole: whole.value, leftOut: [] });
	const entries = await buildable(request.entries);
	const leftOut = request.entries.filter((file) => !entries.includes(file));
	const built = request.exports.filter(([first], index) => apps[index]!.ok && leftOut.includes(first!.file));
	const rest = entries.length + built.length > 0 ? await measureWhole(entries, built) : whole;
	return rest.ok ? available({ apps, saving, whole: rest.value, leftOut }) : rest;
}

async function attempt<Value>(build: () => Promise<Value>): Promise<Result<Value>> {
	try {
		return available(await build());
	} catch (error) {
		return unavailable(describeErrors(error)[0]!.message);
	}
}

function beyond(empty: Bundle, app: Bundle): Measured {
	const [js, css] = [Math.max(0, app.js - empty.js), Math.max(0, app.css - empty.css)];
	const shares = [...share(js, app.scripts, empty.scripts), ...share(css, app.styles, empty.styles)];
	const parts = [...groupBy(shares, ({ name }) => name)].map(([name, group]) => ({
		name,
		bytes: group.reduce((sum, { bytes }) => sum + bytes, 0)
	}));
	return { js, css, parts };
}

/** Gzip has no size for a part of a file, so each module gets a share by the length that it adds. */
function share(bytes: number, lengths: Map<string, number>, before: Map<string, number>): SizePart[] {
	const added = [...lengths]
		.map(([id, length]) => ({ id, length: length - (before.get(id) ?? 0) }))
		.filter(({ length }) => length > 0);
	const total = added.reduce((sum, { length }) => sum + length, 0);
	return added.map(({ id, length }) => ({
		name: splitSpecifier(id.replace(/^\0/, '')).name,
		bytes: (bytes * length) / total
	}));
}
