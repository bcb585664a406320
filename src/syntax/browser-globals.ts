import globals from 'globals';
import { momentsOf, momentsOfCall } from './moments.ts';
import type { Call, When } from './moments.ts';
import { originOf } from './origins.ts';
import type { Origin } from './origins.ts';
import { findBinding, isFunction, isValueReference } from './scope.ts';
import { keyOf, nameOf, startOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** What browsers have and Node has not. Its web storage works only behind a flag. */
const browserGlobals = new Set([
	...Object.keys(globals.browser).filter((name) => !Object.hasOwn(globals.node, name)),
	'localStorage',
	'sessionStorage'
]);

/** Node has had a `navigator` since version 21, with these alone. */
const inNodeNavigator = new Set([
	'hardwareConcurrency',
	'language',
	'languages',
	'locks',
	'platform',
	'userAgent'
]);

export interface GlobalUse extends When {
	name: string;
	offset: number;
}

/** A call of what another of the package's files exports, which may use a browser global in turn. */
export interface HelperCall extends When {
	origin: Origin;
	/** Where the export is a class, and this is one of its static methods. */
	method?: string;
}

/** Finds what a server is certain to reach. Any condition on the way counts as a guard. */
export class GlobalCollector {
	private readonly references: (Call & { name: string })[] = [];
	private readonly imported: (Call & Pick<HelperCall, 'origin' | 'method'>)[] = [];
	private readonly calls = new Map<Node, Call[]>();
	private readonly polyfilled = new Set<string>();

	readonly visit = (node: Node, path: Path): void => {
		const parent = path.at(-1);
		if (node.type === 'Identifier' && browserGlobals.has(node.name)) this.noteGlobal(node, path);
		if (node.type === 'MemberExpression') this.noteMember(node, path);
		if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') return;

		const whole = originOf(node, path);
		const [origin, method] =
			!whole && node.type === 'MemberExpression' ? [originOf(node.object, path), keyOf(node)] : [whole];
		if (origin?.specifier.startsWith('.')) this.imported.push({ origin, method, node, path: [...path] });
		const declared = node.type === 'Identifier' ? findBinding(node.name, path)?.node : undefined;
		const callee = declared?.type === 'VariableDeclarator' ? declared.init : declared;
		if (!callee || !(isFunction(callee) || callee.type.startsWith('Class'))) return;
		if (!this.calls.has(callee)) this.calls.set(callee, []);
		this.calls.get(callee)!.push({ node, path: [...path] });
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
		const isNeeded =
			(parent?.type === 'MemberExpression' && parent.object === node && !parent.optional) ||
			(parent?.type === 'CallExpression' && parent.callee === node && !parent.optional);
		if (isAbsent && isNeeded)
			this.references.push({ name: owner === 'globalThis' ? key : `${owner}.${key}`, node, path: [...path] });
	}

	get uses(): GlobalUse[] {
		return this.references
			.filter(({ name }) => !this.polyfilled.has(name))
			.flatMap(({ name, node, path }) =>
				momentsOf(node, path, this.calls).map((when) => ({ name, offset: startOf(node), ...when }))
			);
	}

	get helperCalls(): HelperCall[] {
		return this.imported.flatMap(({ origin, method, ...call }) =>
			momentsOfCall(call, this.calls).map((when) => ({ origin, method, ...when }))
		);
	}
}
