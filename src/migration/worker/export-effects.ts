// What a module's exported functions do and its stores hold, for the components that use them.
import type { Function as FunctionNode, Program } from 'estree';
import { closure } from '../../base/lists.ts';
import { localExportsOf } from '../../base/syntax/imports.ts';
import { originOf } from '../../base/syntax/origins.ts';
import { declarationsIn } from '../../base/syntax/scope.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { methodCalled } from './values/built-ins.ts';
import { Component } from './values/component.ts';
import type { Variable } from './values/component.ts';
import { sinksOf } from './values/data-flow.ts';
import type { Sink } from './values/data-flow.ts';
import {
	effectsOf,
	functionAt,
	initialOf,
	memberChainFrom,
	resultsOf,
	variablesReached
} from './values/functions.ts';
import type { NodeOf } from './values/nodes.ts';
import { isDeclaredPrimitive, isPrimitiveStore } from './values/primitives.ts';
import { contextKeyOf, isUnknownCall, sourcesOf } from './values/sources.ts';

/** `unknown`: it calls code that is not analysed. `some`: it has a side effect other than writing a store. */
export type Effect = 'none' | 'unknown' | 'some' | 'writes-store';

/** Whether a function may return an argument, and whether it may have mutated it by then. */
export type Returned = 'other' | 'argument' | 'mutated-argument' | 'unknown';

/** What is known of an exported function or store. */
export interface ExportFacts {
	effect?: Effect;
	returns?: Returned;
	getsContext?: boolean;
	isPrimitiveStore?: boolean;
}

/** A larger module is data or a bundle, and is not worth the time. */
const maxCharacters = 50_000;

export function factsOfExports(program: Program): Record<string, ExportFacts> {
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
	const factsOf = (variable: Variable): ExportFacts => {
		const code = functionAt(module, variable.id!);
		if (!code) return { isPrimitiveStore: isPrimitiveStore(module, variable) };
		const getsContext = variablesReached(module, code).some(({ references }) =>
			references.some(
				(each) =>
					contextKeyOf(module, module.parentOf(memberChainFrom(module, each)), 'getContext') !== undefined
			)
		);
		return { effect: effectOf(code), returns: returnedBy(module, code), getsContext };
	};
	return Object.fromEntries(
		[...exported].flatMap(([local, name]) => {
			const variable = module.top.get(local);
			return variable?.id && variable.kind !== 'import' ? [[name, factsOf(variable)]] : [];
		})
	);
}

function returnedBy(module: Component, code: FunctionNode): Returned {
	const returned = closure(resultsOf(module, code), (value) =>
		sourcesOf(module, value).flatMap((source) => (isUnknownCall(module, source) ? source.arguments : []))
	);
	const parameters = [...returned]
		.flatMap((value) => sourcesOf(module, value))
		.flatMap((source) => module.variableAt(source) ?? [])
		.filter(
			(each) =>
				each.kind === 'local' && module.declarationOf(each) === code && !isDeclaredPrimitive(module, each)
		);
	if (parameters.length === 0) return 'other';
	const mayMutate = ({ kind, node }: Sink): boolean =>
		kind === 'mutated' || kind === 'called' || (kind === 'escapes' && node !== code);
	return parameters.some((each) => sinksOf(module, each).some(mayMutate)) ? 'mutated-argument' : 'argument';
}
