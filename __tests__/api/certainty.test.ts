// What the comparison says where declarations are incomplete, allow too much, or can be paired in several ways.
import { beforeAll, describe, expect, test } from 'vitest';
import { install, scratch, write } from '../support/library.ts';
import { comparisonInProcess } from '../support/releases.ts';

let home;
beforeAll(() => {
	install((home = scratch()));
	write(home, { 'package.json': {} });
});

function releaseOf(files) {
	const texts = typeof files === 'string' ? { 'index.d.ts': `${files}\nexport {};` } : files;
	const packed = Object.keys(texts);
	const manifest = {
		peerDependencies: { svelte: '^5.0.0' },
		exports: { '.': { types: './index.d.ts', svelte: './index.js' } }
	};
	return { manifest, packed, texts, sources: Object.fromEntries(packed.map((file) => [file, file])) };
}

async function compare(was, is) {
	const { changes, skipped } = await comparisonInProcess(releaseOf(was), releaseOf(is), home);
	return {
		brief: changes.map(({ needs, kind, name }) => `${needs} ${kind} ${name}`),
		messages: changes.map(({ message }) => message),
		skipped
	};
}

const card = (declaration, script = '', markup = '', more = {}) => ({
	'index.js': "export { default as Card } from './Card.svelte';",
	'index.d.ts': "export { default as Card } from './Card.svelte';",
	'Card.svelte': `<script>${script}</script>${markup}`,
	'Card.svelte.d.ts': `import { SvelteComponent, type Component } from 'svelte';\n${declaration}\nexport default Card;`,
	...more
});
const runes = (props, names = '...rest', markup = '', types = '') =>
	card(
		`${types}\ndeclare const Card: Component<${props}, {}, ''>;\ntype Card = ReturnType<typeof Card>;`,
		`let { ${names} } = $props();`,
		markup
	);
const legacy = ({ props = '', events = '', slots = '', members = '' }, ...source) =>
	card(
		`declare class Card extends SvelteComponent<{ ${props} }, { ${events} }, { ${slots} }> { ${members} }`,
		...source
	);

describe('a name that does not resolve', () => {
	test('leaves the other props, slots and events alone, and is named as skipped', async () => {
		const { brief, skipped } = await compare(
			legacy({ props: 'a?: 1; b?: 1; c?: 1 | 2', events: 'pick: Event', slots: 'foot: {}' }),
			runes('{ b?: Labels; c?: 1 }')
		);
		expect(brief).toEqual([
			'major prop-removed Card.a',
			'major prop-narrowed Card.c',
			'major slot-removed Card.foot',
			'major event-removed Card.pick',
			'patch changed Card.b'
		]);
		expect(skipped).toEqual([{ check: 'the comparison of Card.b', reason: 'TypeScript cannot find Labels' }]);
	});

	test.each(['Base', "Omit<Base, 'x'>"])('may supply what is inherited from %s', async (base) => {
		const was = runes('{ a?: 1; b?: 1 | 2 }', 'a, b');
		const is = (names) => runes('Props', names, '', `interface Props extends ${base} { b?: 1 }`);
		const withRest = await compare(was, is('b, ...rest'));
		expect(withRest.brief).toEqual(['major prop-narrowed Card.b', 'patch changed Card.a']);
		expect(withRest.skipped).toMatchObject([{ reason: 'TypeScript cannot find Base' }]);
		expect((await compare(was, is('b'))).brief).toEqual([
			'major prop-removed Card.a',
			'major prop-narrowed Card.b'
		]);
	});

	test('proves nothing of a type that is derived from it', async () => {
		const taking = (type) => `export declare function f(key: ${type}): void;`;
		expect((await compare(taking('keyof Gone'), taking("'a'"))).brief).toEqual(['patch changed f.key']);
	});
});

describe("the component's source", () => {
	const open = '{ [key: string]: any }';
	test.each([
		[
			'beside an index signature',
			runes('{ a: 1 }', 'a', '{a}'),
			runes(open, ''),
			['major prop-removed Card.a']
		],
		[
			'with rest props',
			runes('{ a: 1 }', 'a', '{a}'),
			runes(open, '...rest', '<p {...rest}></p>'),
			['patch changed Card.a']
		],
		[
			'if it had a default, with rest props that only the script reads',
			runes('{ a?: 1 }', 'a = 1', '{a}'),
			runes(open),
			['patch changed Card.a']
		],
		[
			'if it had none, with rest props that no element gets',
			runes('{ a: 1 }', 'a', '{a}'),
			runes(open),
			['major prop-removed Card.a']
		],
		[
			'if it could be bound, even with rest props',
			runes('{ a?: 1 }', 'a = $bindable(1)', '{a}'),
			runes(open, '...rest', '<p {...rest}></p>'),
			['major prop-removed Card.a']
		],
		[
			'if its name is private',
			runes('{ __a: 1 }', '__a', '{__a}'),
			runes(open, ''),
			['minor prop-removed Card.__a']
		],
		['under the same declaration', runes(open, 'a', '{a}'), runes(open, ''), ['major prop-removed Card.a']],
		[
			'where the type is unknown',
			runes('Gone', 'a', '<a.b />'),
			runes('Gone', ''),
			['major prop-removed Card.a']
		],
		['that was never read', runes('{ a?: 1 }', 'a'), runes('{ a?: 1 }', ''), []]
	])('a prop is no longer taken %s', async (_, was, is, changes) => {
		expect((await compare(was, is)).brief).toEqual(changes);
	});

	const importing = "import { createEventDispatcher } from 'svelte';";
	const helper = {
		'relay.js': `${importing} export function relay() { return createEventDispatcher(); } export const other = 1;`
	};
	test.each([
		['hands its dispatcher on', `${importing} use(createEventDispatcher());`, ['major event-removed Card']],
		[
			'computes names',
			`${importing} const send = createEventDispatcher(); send(name);`,
			['major event-removed Card']
		],
		['has a helper dispatch', "import { relay } from './relay.js'; relay();", ['major event-removed Card']],
		[
			'names them',
			`${importing} const send = createEventDispatcher(); send('pick');`,
			['major event-removed Card.pick']
		],
		[
			'never dispatches',
			`${importing} import { other } from './relay.js'; const send = createEventDispatcher();`,
			[]
		]
	])('untyped events after a move to runes, where it %s', async (_, script, changes) => {
		expect((await compare(legacy({}, script, '', helper), runes('{}'))).brief).toEqual(changes);
	});

	test('events stay where a component with runes still dispatches', async () => {
		const script = `${importing} use(createEventDispatcher());`;
		const is = legacy({}, `${script} let {} = $props();`);
		expect((await compare(legacy({}, script), is)).brief).toEqual([]);
	});
});

describe('unions', () => {
	const giving = (type, more = '') => `${more}\nexport declare function f(): ${type};`;

	test('props that one case still takes are not removed', async () => {
		const { brief, messages } = await compare(
			runes("{ mode?: 'a'; amount?: 1; theme?: 1 }"),
			runes("{ mode?: never } | { mode: 'a'; amount: 1; unit: 1 }")
		);
		expect(brief).toEqual(['major prop-retyped Card', 'major prop-removed Card.theme']);
		expect(messages[0]).toMatch(/is now `.*\|.*unit.*` instead of `.*theme.*`/);
	});

	test('a changed case is paired with itself', async () => {
		const outcome = (none) => giving(`{ at: { a: ${none}; b: ${none} } } | { issues: 1 }`);
		expect((await compare(outcome('null'), outcome('undefined'))).brief).toEqual([
			'major member-retyped f.at.a',
			'major member-retyped f.at.b'
		]);
	});

	test('a case that is replaced is shown with the others', async () => {
		const { messages } = await compare(giving('string | Date'), giving('string | URL'));
		expect(messages).toEqual(['The result of `f` is now `string | URL` instead of `string | Date`.']);
	});

	test('a new case removes nothing from the others', async () => {
		const was = '{ id: 1; a: 1 } | { id: 1; b: 1 }';
		const { brief } = await compare(giving(was), giving(`${was} | { id: 1; c: 1 }`));
		expect(brief).toEqual(['major result-retyped f']);
	});

	test.each([
		['Promise<Side>', 'Side'],
		['Side', 'Promise<Side>'],
		["import('svelte/store').Readable<Side>", 'Side']
	])('%s becoming %s is one change', async (was, is) => {
		const side = 'type Side = { left: 1 } | { right: 1 } | { top: 1 };';
		const { messages } = await compare(giving(was, side), giving(is, side));
		expect(messages).toEqual([
			`The result of \`f\` is now \`${is}\` instead of \`${was.replace(/^import.*\./, '')}\`.`
		]);
	});
});

test('each of many events and props that go is a change of its own', async () => {
	const names = Array.from({ length: 25 }, (_, index) => `e${index}`);
	const members = (write) => names.map(write).join('; ');
	const { brief } = await compare(
		legacy({ props: members((name) => `${name}?: 1`), events: members((name) => `${name}: Event`) }),
		runes(`{ ${members((name) => `on${name}?: () => void`)} }`)
	);
	expect(brief).toEqual([
		...names.map((name) => `major prop-removed Card.${name}`),
		...names.map((name) => `major event-replaced Card.${name}`)
	]);
});

test('a method of a Svelte 4 component is not a prop, and a prop with accessors is', async () => {
	const offering = (result, size) =>
		legacy({
			props: `find?: () => ${result}; size?: ${size}`,
			members: `get find(): () => ${result}; get size(): ${size}; set size(_: ${size});`
		});
	expect((await compare(offering('null', '1 | 2'), offering('1', '1'))).brief).toEqual([
		'major prop-narrowed Card.size',
		'major result-retyped Card.find',
		'minor member-narrowed Card.size'
	]);
});
