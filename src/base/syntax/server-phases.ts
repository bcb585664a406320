// When a server runs a piece of code, followed through the calls within one file.
import { uniqueBy } from '../lists.ts';
import type { ConditionEvaluator, Requirement } from './conditions.ts';
import { conditionsOf } from './guards.ts';
import { localExportsOf } from './imports.ts';
import { calledExport } from './origins.ts';
import { isExportLet } from './props.ts';
import { runeOf } from './runes.ts';
import { isFunction } from './scope.ts';
import { asTypeScript, nameOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

export interface Timing {
	phase: 'import' | 'setup' | 'destroy';
	/** It runs only if a component calls this export (`name` or `Class.method`), and `phase` assumes that it does so during initialisation. */
	exported?: string;
	/** It is a default, which a given value keeps from running. */
	isDefault?: true;
	/** It is conditional, and this meets the conditions. */
	needs?: Requirement;
}

/** A function or its name, where it stands in a call. */
export interface Call {
	node: Node;
	path: Path;
}

/** The calls within one file. */
export interface CallGraph {
	/** By the function or class that they call. */
	calls: ReadonlyMap<Node, Call[]>;
	evaluate: ConditionEvaluator;
	/** When each function runs, as far as that has been asked. */
	known: Map<Node, Timing[]>;
}

export const strongerRequirement = (needs: (Requirement | undefined)[]): Requirement | undefined =>
	needs.includes('newer-node') ? 'newer-node' : needs.find(Boolean);

const isDeferred = (node: Node): boolean =>
	isFunction(node) || (node.type === 'PropertyDefinition' && !node.static);

/** Each phase in which `node` runs, provided that `graph.evaluate` finds that every condition around it can be met. */
export function phasesOf(node: Node, path: Path, graph: CallGraph): Timing[] {
	const depth = path.findLastIndex(isDeferred);
	const requirements = conditionsOf(node, path, depth + 1)?.map((each) =>
		graph.evaluate(each, { node, path })
	);
	if (!requirements || requirements.includes(undefined)) return [];
	return phasesOfBody(path, depth, graph).map((timing) => {
		const needs = strongerRequirement([timing.needs, ...requirements.flat()]);
		return needs ? { ...timing, needs } : timing;
	});
}

/** When the function at `path[depth]` runs or, without one, the file. */
function phasesOfBody(path: Path, depth: number, graph: CallGraph): Timing[] {
	const isDefault = path.slice(depth + 1).some(({ type }) => type === 'AssignmentPattern');
	if (depth < 0) {
		const phase = path[0]?.type === 'Root' && path[1] !== path[0].module ? 'setup' : 'import';
		return [
			isDefault || (phase === 'setup' && isExportLet(path[3])) ? { phase, isDefault: true } : { phase }
		];
	}

	// Whether a parameter's default runs is up to each caller.
	const owner = isDefault ? undefined : callableAt(path, depth);
	if (!owner) return [];
	const { calls, known } = graph;
	if (!known.has(owner.node)) {
		// This ends a cycle of calls.
		known.set(owner.node, []);
		const timings = [
			...[owner, ...(calls.get(owner.node) ?? [])].flatMap((call) => phasesOfCall(call, graph)),
			...exportedNames(owner).map((exported): Timing => ({ phase: 'setup', exported }))
		];
		known.set(
			owner.node,
			uniqueBy(timings, (timing) => JSON.stringify(timing))
		);
	}
	return known.get(owner.node)!;
}

/** When a function is run by the call that it, or its name, stands in. */
export function phasesOfCall({ node, path }: Call, graph: CallGraph): Timing[] {
	const call = path.at(-1);
	if (call?.type !== 'CallExpression' && call?.type !== 'NewExpression') return [];
	const fromSvelte = calledExport(call, path, 'svelte');
	const runsNow = call.callee === node || runeOf(call, path) === '$derived.by' || fromSvelte === 'untrack';
	if (!runsNow && fromSvelte !== 'onDestroy') return [];
	const timings = phasesOf(call, path.slice(0, -1), graph);
	return runsNow ? timings : timings.map((timing) => ({ ...timing, phase: 'destroy' }));
}

/** What must be called for `path[depth]` to run: the function itself or, for a field or a constructor, its class. */
function callableAt(path: Path, depth: number): Call | undefined {
	const [deferred, parent] = [path[depth]!, path[depth - 1]];
	if ('generator' in deferred && deferred.generator) return undefined;
	const isField = deferred.type === 'PropertyDefinition';
	// A derived field is computed when it is read.
	if (isField && runeOf(deferred.value, path)?.startsWith('$derived')) return undefined;
	const isConstructor = parent?.type === 'MethodDefinition' && parent.kind === 'constructor';
	const at = depth - (isField ? 2 : 0) - (isConstructor ? 3 : 0);
	return { node: path[at]!, path: path.slice(0, at) };
}

function exportedNames({ node, path }: Call): string[] {
	const [program, statement] = path;
	const parent = path.at(-1);
	// An `await` may delay the rest until it runs in a browser.
	if (program?.type !== 'Program' || ('async' in node && node.async)) return [];
	if (parent?.type === 'MethodDefinition' && parent.static && parent.kind === 'method' && !parent.computed)
		return exportedNames({ node: path.at(-3)!, path: path.slice(0, -3) }).map(
			(name) => `${name}.${nameOf(parent.key)}`
		);
	if (parent?.type === 'ExportDefaultDeclaration') return ['default'];
	if (!path.slice(1).every(({ type }) => /^(ExportNamedDeclaration|VariableDeclara(tion|tor))$/.test(type)))
		return [];
	const id = parent?.type === 'VariableDeclarator' ? parent.id : asTypeScript(node).id;
	const name = id && nameOf(id);
	if (!name) return [];
	const later = localExportsOf(program).get(name);
	return [...(statement?.type === 'ExportNamedDeclaration' ? [name] : []), ...(later ? [later] : [])];
}
