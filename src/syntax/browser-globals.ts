import { momentsOf, momentsOfCall } from './moments.ts';
import type { Call, When } from './moments.ts';
import { originOf } from './origins.ts';
import type { Origin } from './origins.ts';
import { findBinding, isFunction, isValueReference } from './scope.ts';
import { startOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** What browsers have and no Node has. `navigator` is missing because Node 21 gained it. */
const browserGlobals = new Set(
	`window self document location history screen localStorage sessionStorage indexedDB customElements CSS alert confirm
	matchMedia getComputedStyle getSelection requestAnimationFrame cancelAnimationFrame requestIdleCallback cancelIdleCallback
	innerWidth innerHeight scrollX scrollY devicePixelRatio addEventListener removeEventListener
	Node Element HTMLElement SVGElement Image Audio AudioContext DOMParser DOMRect FileReader XMLHttpRequest Worker
	IntersectionObserver MutationObserver ResizeObserver`.split(/\s+/)
);

export interface GlobalUse extends When {
	name: string;
	offset: number;
}

/** A call of what another of the package's files exports, which may use a browser global in turn. */
export interface HelperCall extends When {
	origin: Origin;
}

/** Finds what a server is certain to reach. Any condition on the way counts as a guard. */
export class GlobalCollector {
	private readonly references: (Call & { name: string })[] = [];
	private readonly imported: (Call & { origin: Origin })[] = [];
	private readonly calls = new Map<Node, Call[]>();
	private readonly polyfilled = new Set<string>();

	readonly visit = (node: Node, path: Path): void => {
		const parent = path.at(-1);
		if (node.type === 'Identifier' && browserGlobals.has(node.name)) this.noteGlobal(node, path);
		if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') return;

		const origin = originOf(node, path);
		if (origin?.specifier.startsWith('.')) this.imported.push({ origin, node, path: [...path] });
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

	get uses(): GlobalUse[] {
		return this.references
			.filter(({ name }) => !this.polyfilled.has(name))
			.flatMap(({ name, node, path }) =>
				momentsOf(node, path, this.calls).map((when) => ({ name, offset: startOf(node), ...when }))
			);
	}

	get helperCalls(): HelperCall[] {
		return this.imported.flatMap(({ origin, ...call }) =>
			momentsOfCall(call, this.calls).map((when) => ({ origin, ...when }))
		);
	}
}
