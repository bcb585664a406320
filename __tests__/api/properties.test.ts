import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { install, scratch, write } from '../support/library.ts';
import { compareReleasesInProcess } from '../support/releases.ts';

/** A type, as a function of how it is to be written. */
const { type } = fc.letrec((tie) => {
	const some = fc.array(tie('type'), { minLength: 2, maxLength: 3 });
	const around = (wrap) => tie('type').map((inner) => (style) => wrap(inner(style), style));
	const joined = (list, style, separator, each = String) =>
		style.order(list.map((part, index) => each(part(style), index))).join(separator);
	return {
		type: fc.oneof(
			{ maxDepth: 3 },
			fc
				.constantFrom('string', 'number', "'a'", 'null', 'Date', 'Tone', 'Counter', 'typeof key')
				.map((text) => () => text),
			fc.constantFrom('Tree', 'Id').map((name) => (style) => style.own(name)),
			fc.constant((style) => style.parameter),
			some.map((list) => (style) => `(${joined(list, style, ' | ')})`),
			some.map(
				(list) => (style) =>
					`{ ${joined(list, style, '; ', (text, index) => `m${index}${index ? '?' : ''}: ${text}`)} }`
			),
			around((text, style) => (style.spellsOut ? `Array<${text}>` : `(${text})[]`)),
			around((text, style) => `((${style.own('value')}: ${text}) => void)`),
			around((text) => `Promise<${text}>`),
			around((text) => `import('svelte').Snippet<[${text}]>`),
			around((text) => `import('svelte/store').Writable<${text}>`),
			around((text, style) => `${style.own('Box')}<${text}>`)
		)
	};
});

const style = fc.record({
	reverses: fc.boolean(),
	suffix: fc.constantFrom('', 'Two'),
	parameter: fc.constantFrom('T', 'U'),
	spellsOut: fc.boolean(),
	file: fc.constantFrom('a', 'deep/b')
});

function releaseOf([props, parameter, result, alias], chosen, extra = '') {
	const style = {
		...chosen,
		own: (name) => name + chosen.suffix,
		order: (list) => (chosen.reverses ? list.toReversed() : list)
	};
	const { own, parameter: T } = style;
	const texts = {
		'index.d.ts': `export * from './${style.file}.js';`,
		[`${style.file}.d.ts`]: `${style
			.order([
				'export declare const enum Tone { A, B }',
				'export declare const key: unique symbol;',
				'declare const brand: unique symbol;',
				`type ${own('Id')} = string & { [brand]: true };`,
				`interface ${own('Tree')} { kids: ${own('Tree')}[]; tone: Tone }`,
				`interface ${own('Box')}<${T}> { get(): ${T}; set(value: ${T}): void }`,
				`export declare class Counter { #private; private ${own('step')}; protected base: ${own('Id')}; add(other: Counter): this }`,
				`export declare const Card: <${T}>(internals: unknown, props: { value: ${props(style)}; ${extra} }) => {};`,
				`export declare function f<${T}>(a: ${parameter(style)}): ${result(style)};`,
				`export type Alias<${T}> = ${alias(style)};`
			])
			.join('\n')}\nexport {};`
	};
	const packed = Object.keys(texts);
	return {
		manifest: { exports: { types: './index.d.ts' } },
		packed,
		texts,
		sources: Object.fromEntries(packed.map((file) => [file, file]))
	};
}

let home;
beforeAll(() => {
	install((home = scratch()));
	write(home, { 'package.json': {} });
});

const library = fc.tuple(type, type, type, type);

test('a library has the API of itself, and of any harmless rewrite of itself', async () => {
	await fc.assert(
		fc.asyncProperty(library, style, style, async (types, one, other) => {
			expect(await compareReleasesInProcess(releaseOf(types, one), releaseOf(types, one), home)).toEqual([]);
			expect(await compareReleasesInProcess(releaseOf(types, one), releaseOf(types, other), home)).toEqual(
				[]
			);
		}),
		{ seed: 1, numRuns: 30 }
	);
});

test('a lost prop is the one change, however the rest is rewritten', async () => {
	await fc.assert(
		fc.asyncProperty(library, style, style, async (types, one, other) => {
			const changes = await compareReleasesInProcess(
				releaseOf(types, one, 'tone?: Tone'),
				releaseOf(types, other),
				home
			);
			expect(changes).toMatchObject([{ needs: 'major', kind: 'prop-removed', name: 'Card.tone' }]);
		}),
		{ seed: 1, numRuns: 15 }
	);
});
