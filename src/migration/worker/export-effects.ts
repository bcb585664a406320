// The side effects of a module's exported functions, for the components that call them.
import type { Program } from 'estree';
import { localExportsOf } from '../../base/syntax/imports.ts';
import { originOf } from '../../base/syntax/origins.ts';
import { declarationsIn } from '../../base/syntax/scope.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { methodCalled } from './values/built-ins.ts';
import { Component } from './values/component.ts';
import { effectsOf, functionAt, initialOf } from './values/functions.ts';
import type { NodeOf } from './values/nodes.ts';

/** `unknown`: it calls code that is not analysed. `some`: it has a side effect other than writing a store. */
export type Effect = 'none' | 'unknown' | 'some' | 'writes-store';

/** A larger module is data or a bundle, and is not worth the time. */
const maxCharacters = 50_000;

export function effectsOfExports(program: Program): Record<string, Effect> {
	if (program.end > maxCharacters) return {};
	// A module's scope is that of a component with nothing but a module script.
	const module = new Component({
		type: 'Root',
		module: { type: 'Script', content: program }
	} as NodeOf<'Root'>);
	const exported = new Map(localExportsOf(program));
	for (const statement of program.body.filter(({ type }) => type.startsWith('Export')))
		for (const [name] of declarationsIn(statement))
			exported.set(name, statement.type === 'ExportDefaultDeclaration' ? 'default' : name);
	const writesStore = (node: Node): boolean => {
		const { name, receiver } = methodCalled(node);
		const store = receiver && /^(set|update)$/.test(name ?? '') ? module.variableAt(receiver) : undefined;
		const made = store && initialOf(module, store);
		return (
			store?.kind === 'import' ||
			(made?.type === 'CallExpression' && originOf(made.callee, [program])?.specifier === 'svelte/store')
		);
	};
	const effectOf = (code: Node): Effect => {
		const { certain, unknown } = effectsOf(module, code);
		if (certain.length > 0) return certain.some(writesStore) ? 'writes-store' : 'some';
		return unknown.length > 0 ? 'unknown' : 'none';
	};
	return Object.fromEntries(
		[...exported].flatMap(([local, name]) => {
			const id = module.top.get(local)?.id;
			const code = id && functionAt(module, id);
			return code ? [[name, effectOf(code)]] : [];
		})
	);
}
