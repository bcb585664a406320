import { remember } from '../lists.ts';
import { inBrowser, onServer } from './conditions.ts';
import { browserGlobals, inNodeNavigator, webStorage } from './global-names.ts';
import { originOf } from './origins.ts';
import type { Origin } from './origins.ts';
import { runeOf } from './runes.ts';
import { findBinding, isFunction, isValueReference } from './scope.ts';
import { phasesOf, phasesOfCall } from './server-phases.ts';
import type { Call, CallGraph, Timing } from './server-phases.ts';
import { isCalledBy, isDereferenced, keyOf, nameOf, startOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

export interface GlobalUse extends Timing {
	name: string;
	offset: number;
	/** A use of web storage that does not throw where Node defines it. */
	worksInNewerNode?: true;
}

/** A call of what another of the package's files exports, which may use a browser global in turn. */
export interface HelperCall extends Timing {
	origin: Origin;
	/** Where the export is a class, and this is one of its static methods. */
	method?: string;
}

/** Finds the browser globals that a server reaches, and the effects that a browser does. */
export class GlobalCollector {
	private readonly references: (Call & { name: string })[] = [];
	private readonly effectCalls: (Call & { name: string })[] = [];
	private readonly imported: (Call & Pick<HelperCall, 'origin' | 'method'>)[] = [];
	private readonly calls = new Map<Node, Call[]>();
	private readonly polyfilled = new Set<string>();

	readonly visit = (node: Node, path: Path): void => {
		const parent = path.at(-1);
		if (node.type === 'Identifier' && browserGlobals.has(node.name)) this.noteGlobal(node, path);
		if (node.type === 'MemberExpression') this.noteMember(node, path);
		const rune = node.type === 'CallExpression' ? runeOf(node, path) : undefined;
		if (rune === '$effect' || rune === '$effect.pre')
			this.effectCalls.push({ name: rune, node, path: [...path] });
		if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') return;

		const whole = originOf(node, path);
		const [origin, method] =
			!whole && node.type === 'MemberExpression' ? [originOf(node.object, path), keyOf(node)] : [whole];
		if (origin?.specifier.startsWith('.')) this.imported.push({ origin, method, node, path: [...path] });
		const declared = node.type === 'Identifier' ? findBinding(node.name, path)?.node : undefined;
		const callee = declared?.type === 'VariableDeclarator' ? declared.init : declared;
		if (!callee || !(isFunction(callee) || callee.type.startsWith('Class'))) return;
		remember(this.calls, callee, () => []).push({ node, path: [...path] });
	};

	private noteGlobal(node: Extract<Node, { type: 'Identifier' }>, path: Path): void {
		const [parent, outer] = [path.at(-1), path.at(-2)];
		if (
			outer?.type === 'AssignmentExpression' &&
			outer.left === parent &&
			parent.type === 'MemberExpression' &&
			parent.property === node
		)
			this.polyfilled.add(node.name);
		const isProbe = parent?.type === 'UnaryExpression' && parent.operator === 'typeof';
		if (!isProbe && isValueReference(node, path) && !findBinding(node.name, path))
			this.references.push({ name: node.name, node, path: [...path] });
	}

	/** `globalThis.document` and `navigator.clipboard` are merely undefined, and throw only when looked into or called. */
	private noteMember(node: Extract<Node, { type: 'MemberExpression' }>, path: Path): void {
		const [owner, key, parent] = [nameOf(node.object), keyOf(node), path.at(-1)];
		if (!key || (owner !== 'globalThis' && owner !== 'navigator') || findBinding(owner, path)) return;
		const isAbsent = owner === 'globalThis' ? browserGlobals.has(key) : !inNodeNavigator.has(key);
		if (isAbsent && isDereferenced(node, parent))
			this.references.push({ name: owner === 'globalThis' ? key : `${owner}.${key}`, node, path: [...path] });
	}

	private callGraph(evaluate: CallGraph['evaluate']): CallGraph {
		return { calls: this.calls, evaluate, known: new Map() };
	}

	get uses(): GlobalUse[] {
		const callGraph = this.callGraph(onServer);
		return this.references
			.filter(({ name }) => !this.polyfilled.has(name))
			.flatMap(({ name, node, path }) => {
				const works = webStorage.includes(name) && !(name === 'localStorage' && callsStorageMethod(path));
				const use: Omit<GlobalUse, 'phase'> = {
					name,
					offset: startOf(node),
					...(works && { worksInNewerNode: true })
				};
				return phasesOf(node, path, callGraph).map((timing) => ({ ...use, ...timing }));
			});
	}

	/** Those that an import may reach, here or through an export. */
	get effects(): GlobalUse[] {
		const callGraph = this.callGraph(inBrowser);
		return this.effectCalls.flatMap(({ name, node, path }) =>
			phasesOf(node, path, callGraph)
				.filter(({ phase, exported }) => phase === 'import' || exported)
				.map((timing) => ({ name, offset: startOf(node), ...timing }))
		);
	}

	get helperCalls(): HelperCall[] {
		const callGraph = this.callGraph(onServer);
		return this.imported.flatMap(({ origin, method, ...call }) =>
			phasesOfCall(call, callGraph).map((timing) => ({ origin, method, ...timing }))
		);
	}
}

/** Without a file to keep it in, Node 25's `localStorage` is an empty object. */
function callsStorageMethod(path: Path): boolean {
	const [member, call] = [path.at(-1), path.at(-2)];
	return isCalledBy(member, call) && /^((get|set|remove)Item|clear|key)$/.test(keyOf(member!) ?? '');
}
