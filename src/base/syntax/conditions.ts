// The few conditions of which it is certain that they can be met. Any other counts as a guard.
import { webStorage } from './global-names.ts';
import type { Condition } from './guards.ts';
import { originOf } from './origins.ts';
import { isPrimitive, propAt, usageIn } from './props.ts';
import { runeOf } from './runes.ts';
import { findBinding } from './scope.ts';
import { bare, dottedName, nameOf, stringOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** What meets a condition: some value of a prop, or a Node that defines `navigator` or `localStorage`. */
export type Requirement = 'props' | 'newer-node';

/** What it takes for `test` to come out as `wanted` so that `goal` runs. Undefined where that is not known to be possible. */
export type ConditionEvaluator = (
	condition: Condition,
	goal: { node: Node; path: Path }
) => Requirement[] | undefined;

/** Evaluates `!`, `&&`, `||` and constants, and leaves the rest to `evaluateOne`. */
function evaluate(
	condition: Condition,
	evaluateOne: (condition: Condition) => Requirement[] | undefined,
	hops = 0
): Requirement[] | undefined {
	const { wanted, path } = condition;
	const test = bare(condition.test);
	const part = (inner: Node, as = wanted): Requirement[] | undefined =>
		evaluate({ test: inner, wanted: as, path }, evaluateOne, hops);
	if (test.type === 'UnaryExpression' && test.operator === '!') return part(test.argument, !wanted);
	if (test.type === 'LogicalExpression' && test.operator !== '??') {
		const [left, right] = [part(test.left), part(test.right)];
		return (test.operator === '&&') === wanted ? left && right && [...left, ...right] : (left ?? right);
	}
	const { node, statement } = (test.type === 'Identifier' && findBinding(test.name, path)) || {};
	const isConstant = statement?.type === 'VariableDeclaration' && statement.kind === 'const';
	if (!isConstant || node?.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || !node.init)
		return evaluateOne({ ...condition, test });
	// The constant's own names mean what they do where it is declared.
	const depth = path.findIndex(
		(_outer, index) => findBinding(nameOf(test)!, path.slice(0, index + 1))?.node === node
	);
	return hops < 4
		? evaluate({ test: node.init, wanted, path: path.slice(0, depth + 1) }, evaluateOne, hops + 1)
		: undefined;
}

export const onServer: ConditionEvaluator = (condition, goal) =>
	evaluate(condition, (part) => {
		if (findsGlobal(part, ['navigator', ...webStorage])) return ['newer-node'];
		return dependsOnProps(part, goal) && !mayStayUnread(goal.path) ? ['props'] : undefined;
	});

export const inBrowser: ConditionEvaluator = (condition) =>
	evaluate(condition, (part) => {
		const origin = originOf(part.test, part.path);
		const isFlag = /^(esm-env BROWSER|\$app\/env(ironment)? browser)$/.test(
			`${origin?.specifier} ${origin?.name}`
		);
		const holds = isFlag
			? part.wanted
			: findsGlobal(part, ['window', 'document', 'navigator', ...webStorage]);
		return holds ? [] : undefined;
	});

/** `subject === value`, in either order, and whether the two must be equal. */
function comparisonIn(condition: Condition): { subject: Node; value: unknown; isEqual: boolean } | undefined {
	const { test, wanted } = condition;
	if (test.type !== 'BinaryExpression' || !/^[!=]==?$/.test(test.operator)) return undefined;
	const isFixed = (node: Node): boolean => node.type === 'Literal' || nameOf(node) === 'undefined';
	const [subject, fixed] = isFixed(test.right) ? [test.left, test.right] : [test.right, test.left];
	if (!isFixed(fixed)) return undefined;
	const value = fixed.type === 'Literal' ? fixed.value : undefined;
	return { subject: bare(subject), value, isEqual: test.operator.startsWith('=') === wanted };
}

const typeAskedOf = (node: Node): Node | undefined =>
	node.type === 'UnaryExpression' && node.operator === 'typeof' ? bare(node.argument) : undefined;

/** Whether the condition is met wherever these globals are objects. */
function findsGlobal(condition: Condition, names: string[]): boolean {
	const { test, wanted, path } = condition;
	const isOne = (node: Node | undefined): boolean => {
		const name = (node && dottedName(node)) ?? '';
		return names.includes(name.replace(/^globalThis\./, '')) && !findBinding(name, path);
	};
	if (test.type === 'BinaryExpression' && test.operator === 'in')
		return wanted && nameOf(test.right) === 'globalThis' && names.includes(stringOf(test.left) ?? '');
	const comparison = comparisonIn(condition);
	if (!comparison) return wanted && isOne(test);
	const { subject, value, isEqual } = comparison;
	return isOne(typeAskedOf(subject)) && isEqual === (value === 'object');
}

const aboutEnvironment =
	/browser|client|server|ssr|csr|mount|hydrat|ready|loaded|init|dom|window|support|env/i;

/** Whether plain data in a prop meets the condition. A prop that is merely truthy may be an element, which no server has. */
function dependsOnProps(condition: Condition, goal: Parameters<ConditionEvaluator>[1]): boolean {
	const { test, wanted, path } = condition;
	const comparison = comparisonIn(condition);
	const typed = comparison && typeAskedOf(comparison.subject);
	const prop = propAt(typed ?? comparison?.subject ?? test, path);
	if (!prop || aboutEnvironment.test(prop.name)) return false;
	const { written, askedForType } = usageIn(path[0]!);
	// What the component sets itself, it may set only once it is mounted.
	if (written.has(prop.name)) return false;
	if (condition.isList) return true;

	const parent = goal.path.at(-1);
	const isOneKindOfSeveral =
		parent?.type === 'BinaryExpression' && parent.operator === 'instanceof' && askedForType.has(prop.name);
	const mayBeGiven = isPrimitive(prop, path) || isOneKindOfSeveral;
	if (!comparison) return !wanted || mayBeGiven;
	const { value, isEqual } = comparison;
	if (typed && value === 'object') return !isEqual || mayBeGiven;
	return isEqual || mayBeGiven;
}

/** Newer releases of Svelte compute a derived value only when it is read, on a server too. */
function mayStayUnread(path: Path): boolean {
	const derived = path.find(
		(outer) => outer.type === 'VariableDeclarator' && runeOf(outer.init, path)?.startsWith('$derived')
	);
	return (
		derived?.type === 'VariableDeclarator' && !usageIn(path[0]!).alwaysShown.has(nameOf(derived.id) ?? '')
	);
}
