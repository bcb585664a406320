// What a module's exported functions do besides giving a value, for the components that call them.
import type { Program } from 'estree';
import { localExportsOf } from '../../base/syntax/imports.ts';
import { originOf } from '../../base/syntax/origins.ts';
import { declarationsIn } from '../../base/syntax/scope.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { methodCalled } from './values/built-ins.ts';
import { Component } from './values/component.ts';
import { effectsOf, functionAt, initialOf } from './values/functions.ts';
import type { NodeOf } from './values/nodes.ts';

export type Effect = 'none' | 'unknown' | 'some' | 'writes-store';

/** A larger module is data or a bundle, and is not worth the time. */
const mostCharacters = 50_000;

export function effectsOfExports(program: Program): Record<string, Effect> {
	if (program.end > mostCharacters) return {};
	// A module's scope is that of a component with nothing but a module script.
	const module = new Component({
		type: 'Root',
		module: { type: 'Script', content: program }
	} as NodeOf<'Root'>);
	const exported = new Map([
		...localExportsOf(program),
		...program.body.flatMap((statement) =>
			statement.type.startsWith('Export')
				? declarationsIn(statement).map(
						([name]) => [name, statement.type === 'ExportDefaultDeclaration' ? 'default' : name] as const
					)
				: []
		)
	]);
	const writesStore = (node: Node): boolean => {
		const { name, receiver } = methodCalled(node);
		const store = receiver && /^(set|update)$/.test(name ?? '') ? module.variableAt(receiver) : undefined;
		const made = store && initialOf(module, store);
		return (
			store?.kind === 'import' ||
			(made?.type === 'CallExpression' && originOf(made.callee, [program])?.specifier === 'svelte/store')
		);
	};
	return Object.fromEntries(
		[...exported].flatMap(([local, name]): [string, Effect][] => {
			const id = module.top.get(local)?.id;
			const code = id && functionAt(module, id);
			if (!code) return [];
			const { certain, unknown } = effectsOf(module, code);
			return [
				[
					name,
					certain.some(writesStore)
						? 'writes-store'
						: certain.length > 0
							? 'some'
							: unknown.length > 0
								? 'unknown'
								: 'none'
				]
			];
		})
	);
}
