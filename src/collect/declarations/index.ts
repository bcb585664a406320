import path from 'node:path';
import { unique } from '../../base/lists.ts';
import { isFile, toPosix } from '../../base/paths.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Point } from '../../base/text.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { Model } from '../files/model.ts';
import { declarationOf } from '../files/resolve.ts';
import type { DeclarationFailure } from '../files/worker/typescript.ts';

/** The packager exits with 0 when TypeScript emits no declaration, so TypeScript is asked why. */
export async function collectDeclarationFailures(
	{ publication, layout, analyser, checkout }: PackedPackage,
	model: Model
): Promise<Collected<Map<string, DeclarationFailure>>> {
	if (!checkout?.pkg.plan.packagers.some(({ types }) => types)) return collected(new Map());
	// Loading TypeScript takes a second, so only for what a consumer would miss.
	const wanted = [
		...model.entries.map(({ file }) => file),
		...model.edges.flatMap(({ resolution }) => (resolution.kind === 'untyped' ? resolution.file : []))
	];
	const lacking = unique(wanted)
		.filter((file) => /\.(js|svelte)$/.test(file) && !declarationOf(model.packed, file))
		.map((file) => ({ file, shipped: path.join(publication.dir, file) }))
		.map(({ file, shipped }) => ({ file, shipped, source: layout.sourceOf(shipped) }))
		// One that was emitted and is only not packed has another cause.
		.filter(({ shipped, source }) => source !== shipped && !isFile(shipped.replace(/(\.js)?$/, '.d.ts')));

	const scripts = lacking.filter(({ file }) => file.endsWith('.js')).map(({ source }) => source);
	const asked = scripts.length
		? await analyser.ask(
				'explainDeclarations',
				{ toolchain: analyser.toolchain, sources: scripts },
				'asking TypeScript about missing declarations'
			)
		: [];
	const answers = new Map(scripts.map((source, index) => [source, asked[index]]));
	// A component is TypeScript only inside the packager, which prints a path and then its reasons as a list.
	const printed = new Map(
		[...checkout.output.matchAll(/^(\S.*?)\r?\n +- (.+)/gm)].map(([, file, message]) => [
			file!.replace(/(?<=\.svelte)\.[jt]s$/, ''),
			message!
		])
	);
	return collected(
		new Map(
			lacking.flatMap(({ file, source }) => {
				const message = printed.get(toPosix(source));
				const failure = answers.get(source) ?? (message && { message, point: causeIn(source, message) });
				return failure ? [[file, failure]] : [];
			})
		)
	);
}

/** The packager prints no line, but TypeScript's message quotes the name that it could not type. */
function causeIn(source: string, message: string): Point | undefined {
	const text = readText(source);
	const code = text.replace(/\/\*.*?\*\/|<!--.*?-->|(?<!\S)\/\/[^\n]*/gs, (comment) =>
		' '.repeat(comment.length)
	);
	const names = [...message.matchAll(/'([\w$]+)'/g)].map(
		([, name]) => `${name!.replaceAll('$', '\\$')}(?![\\w$])`
	);
	const keyword = '(?:const|let|var|function|class|interface|type|enum|private|protected)';
	const patterns = [
		...(/default export|'default'/i.test(message) ? ['export\\s+default\\b'] : []),
		...names.flatMap((name) => [`(?<=\\bexport\\s[\\w ]*)\\b${name}`, `(?<=\\b${keyword}\\s+)${name}`]),
		...names.map((name) => `(?<![\\w$])${name}`)
	];
	const exports = [...code.matchAll(/\bexport\s/g)];
	const offset =
		patterns.map((pattern) => code.search(new RegExp(pattern))).find((found) => found >= 0) ??
		(exports.length === 1 ? exports[0]!.index : undefined);
	return offset === undefined ? undefined : new Lines(text).pointAt(offset);
}
