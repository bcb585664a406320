// Pairs of releases. `use` is a consumer's code, which compiles against `was`. Against `is` it fails exactly if a change needs major.
// `changes` lists each as `needs kind name`. A text stands for `lib/index.ts`; any other file is named.

const runes = (props, names = '...rest', rest = '') =>
	`<script lang="ts">\nimport type { Snippet } from 'svelte';\nimport type { HTMLAttributes, HTMLButtonAttributes } from 'svelte/elements';\nlet { ${names} }: ${props} = $props();\n${rest}</script>\n`;
const legacy = (code, markup = '') => `<script lang="ts">\n${code}\n</script>\n${markup}\n`;
const generic = (constraint, props) =>
	runes(props).replace('lang="ts"', `lang="ts" generics="${constraint}"`);
const card = (text) => ({
	'index.ts': "export { default as Card } from './Card.svelte';",
	'Card.svelte': text
});
const passing = (props) => `const props: ComponentProps<typeof lib.Card> = ${props};`;
const instance = 'declare const card: InstanceType<typeof lib.Card>;';
const dispatching = (events) =>
	`import { createEventDispatcher } from 'svelte';\nconst dispatch = createEventDispatcher<${events}>();`;
const counter = (members) =>
	`export class Counter { #count = 0; private step = 1; protected base = 0; ${members} }\nexport const reset = (counter: Counter): Counter => counter;`;
const menu = (members) => ({ 'index.ts': "export * as Menu from './menu.js';", 'menu.ts': members });

const pair = (was, is, use, ...changes) => ({ was, is, use, changes });
const cards = (was, is, ...rest) => pair(card(was), card(is), ...rest);
const props = (was, is, use, ...changes) => cards(runes(was), runes(is), passing(use), ...changes);

export const pairs = {
	'a value is gone': pair(
		'export const a = 1, b = 2;',
		'export const a = 1;',
		'lib.b;',
		'major export-removed b'
	),
	'a type is gone': pair(
		'export type A = 1; export type B = 2;',
		'export type A = 1;',
		'let b: lib.B;',
		'major export-removed B'
	),
	'a value is only a type': pair(
		'export class A {}',
		'class A {} export type { A };',
		'new lib.A();',
		'major export-type-only A'
	),
	"a namespace's member is gone": pair(
		menu('export const Root = 1, Item = 2;'),
		menu('export const Root = 1;'),
		'lib.Menu.Item;',
		'major export-removed Menu.Item'
	),
	"an object's member is gone": pair(
		'export const Menu = { Root: 1, Item: 2 };',
		'export const Menu = { Root: 1 };',
		'lib.Menu.Item;',
		'major member-removed Menu.Item'
	),
	'an export is new': pair(
		'export const a = 1;',
		'export const a = 1, b = 2;',
		'lib.a;',
		'minor export-added b'
	),

	'a prop is gone': props(
		'{ a: string; b?: string }',
		'{ a: string }',
		"{ a: '', b: '' }",
		'major prop-removed Card.b'
	),
	'a prop is now required': props('{ a?: string }', '{ a: string }', '{}', 'major prop-required Card.a'),
	'a new prop is required': props(
		'{ a?: string }',
		'{ a?: string; b: 1 }',
		'{}',
		'major prop-required Card.b'
	),
	'a prop is narrowed': props("{ a: 's' | 'm' }", "{ a: 's' }", "{ a: 'm' }", 'major prop-narrowed Card.a'),
	'a prop has another type': props(
		'{ a: string }',
		'{ a: number }',
		"{ a: '' }",
		'major prop-retyped Card.a'
	),
	'a prop is widened, one is optional and one is new': props(
		"{ a: 's'; b: 1 }",
		'{ a: string; b?: 1; c?: 1 }',
		"{ a: 's', b: 1 }",
		'minor prop-widened Card.a',
		'minor prop-optional Card.b',
		'minor prop-added Card.c'
	),
	'inherited attributes go at once': props(
		'HTMLButtonAttributes & { a?: 1 }',
		'{ a?: 1 }',
		"{ title: '' }",
		'major prop-removed Card'
	),
	'a prop gives way to an attribute of its name': props(
		'HTMLAttributes<HTMLElement> & { title?: string }',
		'HTMLAttributes<HTMLElement>',
		"{ title: '' }",
		'minor prop-widened Card.title'
	),
	'a prop is left to a rest of any name': props(
		'{ a?: string; [name: string]: any }',
		'{ [name: string]: any }',
		"{ a: '' }",
		'patch changed Card.a'
	),
	'one case of a union loses a prop': props(
		"{ type: 'a'; x?: 1 } | { type: 'b'; y?: 1 }",
		"{ type: 'b' } | { type: 'a'; x?: 1 }",
		"{ type: 'b', y: 1 }",
		'major prop-removed Card.y'
	),
	'props are split into a union that takes the same': props(
		"{ type: 'a' | 'b' }",
		"{ type: 'a' } | { type: 'b' }",
		"{ type: 'b' }"
	),
	'a case of a union is gone': props(
		"{ type: 'a'; x: 1 } | { type: 'b'; y: 1 }",
		"{ type: 'a'; x: 1 }",
		"{ type: 'b', y: 1 }",
		'major prop-narrowed Card'
	),
	'a component without a script now needs a prop': cards(
		'<hr />',
		runes('{ a: 1 }'),
		passing('{}'),
		'major prop-required Card.a'
	),
	'a list may be read-only': props(
		'{ a: 1[] }',
		'{ a: readonly 1[] }',
		'{ a: [1] }',
		'minor prop-widened Card.a'
	),
	'a binding is gone': cards(
		runes('{ a?: 1 }', 'a = $bindable()'),
		runes('{ a?: 1 }', 'a'),
		"const bound: (typeof lib.Card)['z_$$bindings'] = 'a';",
		'major binding-removed Card.a'
	),
	'a snippet loses an argument': props(
		'{ row: Snippet<[string, number]> }',
		'{ row: Snippet<[string]> }',
		'{ row: null! as Snippet<[string, number]> }',
		'major argument-removed Card.row.2'
	),
	'a snippet gains an argument': props(
		'{ row: Snippet<[string]> }',
		'{ row: Snippet<[string, number]> }',
		'{ row: null! as Snippet<[string]> }',
		'minor argument-added Card.row.2'
	),
	"a callback's argument is widened": props(
		'{ on: (value: string) => void }',
		'{ on: (value: string | null) => void }',
		'{ on: (value) => value.length }',
		'major argument-widened Card.on.value'
	),
	"a callback's argument loses a member": props(
		'{ on: (e: { a: 1; b: 1 }) => void }',
		'{ on: (e: { a: 1 }) => void }',
		'{ on: (e) => e.b }',
		'major member-removed Card.on.e.b'
	),
	'a callback must now return something': props(
		'{ on: () => void }',
		'{ on: () => string }',
		'{ on() {} }',
		'major result-retyped Card.on'
	),
	'an instance method is gone': cards(
		runes('{}', '', 'export function focus() {}'),
		runes('{}', ''),
		'declare const card: ReturnType<typeof lib.Card>; card.focus();',
		'major member-removed Card.focus'
	),
	'a generic component loses a prop': cards(
		generic('T', '{ items: T[]; a?: 1 }'),
		generic('T', '{ items: T[] }'),
		passing('{ items: [], a: 1 }'),
		'major prop-removed Card.a'
	),
	'a generic component asks more of its items': cards(
		generic('T extends { id: 1 }', '{ items: T[] }'),
		generic('T extends { id: 1; b: 1 }', '{ items: T[] }'),
		passing('{ items: [{ id: 1 }] }'),
		'major member-required Card.T.b'
	),
	'a component becomes generic': cards(
		runes('{ items: string[] }'),
		generic('T extends string', '{ items: T[] }'),
		`${passing("{ items: [''] }")} let card: lib.Card;`,
		'major export-retyped Card',
		'patch changed Card.items'
	),
	'a constant has more keys': pair(
		"export const keys: 'a'[] = [];",
		"export const keys: ('a' | 'b')[] = [];",
		'lib.keys.join();',
		'patch changed keys'
	),
	'a generic component grows, and renames its parameter': cards(
		generic('T', '{ items: T[]; row?: Snippet<[T]> }'),
		generic('U', '{ items: U[]; row?: Snippet<[U]>; a?: 1 }'),
		passing('{ items: [1] }'),
		'minor prop-added Card.a'
	),

	'a slot is gone': cards(
		legacy('', '<slot /><slot name="foot" />'),
		legacy('', '<slot />'),
		`${instance} card.$$slot_def.foot;`,
		'major slot-removed Card.foot'
	),
	'a slot loses a value': cards(
		legacy('', '<slot a={1} b={2} />'),
		legacy('', '<slot a={1} />'),
		`${instance} card.$$slot_def.default.b;`,
		'major member-removed Card.default.b'
	),
	'an event is gone': cards(
		legacy('', '<p on:click on:focus />'),
		legacy('', '<p on:focus />'),
		`${instance} card.$on('click', (e) => e.clientX);`,
		'major event-removed Card.click'
	),
	"an event's detail changes": cards(
		legacy(dispatching('{ pick: string }')),
		legacy(dispatching('{ pick: number }')),
		`${instance} card.$on('pick', (e) => e.detail.length);`,
		'major member-retyped Card.pick.detail'
	),
	'a slot becomes a snippet': cards(
		legacy('', '<slot name="foot" />'),
		runes('{ foot?: Snippet }'),
		`${instance} card.$$slot_def.foot;`,
		'major slot-replaced Card.foot'
	),
	'an event becomes a callback': cards(
		legacy(dispatching('{ pick: string }')),
		runes('{ onpick?: () => void }'),
		`${instance} card.$on('pick', (e) => e.detail);`,
		'major event-replaced Card.pick'
	),
	'a move to runes loses a binding': cards(
		legacy('export let a = "";', '<input bind:value={a} />'),
		runes('{ a?: string }', 'a'),
		"const bound: (typeof lib.Card)['z_$$bindings'] = 'a';",
		'major binding-removed Card.a'
	),
	'a move to runes keeps all': cards(
		legacy('export let a = "";', '{a}<slot />'),
		runes('{ a?: string; children?: Snippet }'),
		passing("{ a: '' }")
	),

	'a parameter is now required': pair(
		'export function f(a = 1) {}',
		'export function f(a: number) {}',
		'lib.f();',
		'major parameter-required f.a'
	),
	'a parameter is gone': pair(
		'export function f(a?: 1) {}',
		'export function f() {}',
		'lib.f(1);',
		'major parameter-removed f.a'
	),
	"a method's parameter is narrowed": pair(
		counter('add(by: 1 | 2) {}'),
		counter('add(by: 1) {}'),
		'new lib.Counter().add(2);',
		'major parameter-narrowed Counter.add.by'
	),
	'a result is widened': pair(
		"export const f = (): string => '';",
		"export const f = (): string | undefined => '';",
		'lib.f().length;',
		'major result-widened f'
	),
	'a promised result is widened': pair(
		'export const f = async (): Promise<1> => 1;',
		'export const f = async (): Promise<1 | 2> => 1;',
		'const one: Promise<1> = lib.f();',
		'major result-widened f'
	),
	'a parameter is widened and a result narrowed': pair(
		'export const f = (a: 1): 1 | 2 => 1;',
		'export const f = (a: 1 | 2): 1 => 1;',
		'lib.f(1);',
		'minor parameter-widened f.a',
		'minor result-narrowed f'
	),
	'a generic parameter is now of one type': pair(
		'export const f = <T,>(a: T): void => {};',
		'export const f = (a: string): void => {};',
		'lib.f(1);',
		'major parameter-narrowed f.a'
	),
	'a class is now abstract': pair(
		'export class A {}',
		'export abstract class A {}',
		'new lib.A();',
		'major export-narrowed A'
	),
	'a subclass must bring more': pair(
		'export abstract class A { f() {} }',
		'export abstract class A { abstract f(): void; abstract g(): void }',
		'class B extends lib.A {}',
		'major member-required A.f',
		'major member-required A.g'
	),
	'a private class is renamed, and grows': pair(
		'class X { #a = 1 } export const make = () => new X(), use = (x: X) => 1;',
		'class Y { #a = 1; b = 1 } export const make = () => new Y(), use = (x: Y) => 1;',
		'lib.use(lib.make());',
		'minor member-added make.b'
	),
	'a parameter needs a subclass': pair(
		'export class X { #a = 1 } export class Y extends X { b = 1 } export const use = (x: X) => 1;',
		'export class X { #a = 1 } export class Y extends X { b = 1 } export const use = (x: Y) => 1;',
		'lib.use(new lib.X());',
		'major member-required use.x.b'
	),
	"an enum's member has another value": pair(
		"export enum E { A = 'a', B = 'b' }",
		"export enum E { A = 'x', B = 'b' }",
		'lib.E.A;',
		'patch changed E.A'
	),
	'an overload is gone': pair(
		'export function f(a: string): 1; export function f(a: number): 1; export function f(a: any) { return 1; }',
		'export function f(a: string): 1 { return 1; }',
		'lib.f(1);',
		'major parameter-retyped f.a'
	),
	'a field is read-only': pair(
		counter('size = 1;'),
		counter('get size() { return 1; }'),
		'new lib.Counter().size = 2;',
		'major member-readonly Counter.size'
	),
	'a field may be absent': pair(
		counter('size = 1;'),
		counter('size?: number;'),
		'new lib.Counter().size + 1;',
		'major member-optional Counter.size'
	),
	'a class with private members gains a method': pair(
		counter(''),
		counter('add() {}'),
		'lib.reset(new lib.Counter());',
		'minor member-added Counter.add'
	),
	"an enum's member is gone": pair(
		'export enum Tone { A, B }',
		'export enum Tone { A }',
		'lib.Tone.B;',
		'major member-removed Tone.B'
	),
	'a constant has another value': pair(
		"export const version = '1';",
		"export const version = '2';",
		'const version: string = lib.version;',
		'patch changed version'
	),
	'an interface asks for more': pair(
		'export interface A { a: 1 }',
		'export interface A { a: 1; b: 1 }',
		'const a: lib.A = { a: 1 };',
		'major member-required A.b'
	),
	'an interface that is only returned gives more': pair(
		'export interface A { a: 1 } export declare const f: () => A;',
		'export interface A { a: 1; b: 1 } export declare const f: () => A;',
		'lib.f().a;',
		'minor member-added f.b'
	),
	'options that became `{}`, which takes anything': pair(
		'export function f(options?: { a: 1 }) {}',
		'export function f(options?: {}) {}',
		'lib.f({ a: 1 });',
		'patch changed f.options.a'
	),
	'a type needs an argument': pair(
		'export type A<T = 1> = T[];',
		'export type A<T> = T[];',
		'let a: lib.A;',
		'major export-retyped A'
	),
	'a shared type is one change': pair(
		'export interface O { a?: 1; b?: 1 } export function f(o: O) {} export function g(o: O) {}',
		'export interface O { a?: 1 } export function f(o: O) {} export function g(o: O) {}',
		'lib.g({ b: 1 });',
		'major member-removed f.o.b'
	),
	'enums, brands and recursion beside a real addition': pair(
		...['', 'extra?: 1;'].map(
			(
				extra
			) => `export const enum Tone { A, B } declare const brand: unique symbol; export const key = Symbol();
			type Id = string & { [brand]: 1 }; interface Tree { tone: Tone; id: Id; key: typeof key; kids: Tree[]; ${extra} }
			export declare function f<T extends Tree>(tree: Tree, pick: (each: T) => keyof T): Id;`
		),
		'lib.f;',
		'minor member-added f.T.extra'
	)
};

/** These break a consumer, who was told not to rely on them. */
export const unstablePairs = {
	'by a tag': pair(
		'/** @beta */ export const a = 1; export const b = 1;',
		'export const b = 1;',
		'lib.a;',
		'minor export-removed a'
	),
	'a function': pair(
		'/** @beta */ export function f(a: 1) {}',
		'/** @beta */ export function f(a: 2) {}',
		'lib.f(1);',
		'minor parameter-retyped f.a'
	),
	'by a prefix': pair(
		menu('export const unstable_a = 1, b = 1;'),
		menu('export const b = 1;'),
		'lib.Menu.unstable_a;',
		'minor export-removed Menu.unstable_a'
	),
	'a prop': props(
		'{ a?: 1;\n/** @experimental */\nb?: 1 }',
		'{ a?: 1 }',
		'{ b: 1 }',
		'minor prop-removed Card.b'
	)
};
