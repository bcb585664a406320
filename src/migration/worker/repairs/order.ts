// The migration can declare `$props()` or a `$derived` below its first use, or above what it reads.
import { dependenciesFirst } from '../../../base/lists.ts';
import { runeOf } from '../../../base/syntax/runes.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/conversion.ts';
import type { Variable } from '../values/component.ts';
import { contains, variablesRead, variablesReached } from '../values/functions.ts';
import { spanOf } from '../values/nodes.ts';
import type { Span } from '../values/nodes.ts';

type Move = Span & { to: number };

export function repairOrder({ before, after, warn }: Conversion, code: string): Move[] {
	const program = after.root.instance?.content;
	if (!program || before.usesRunes) return [];
	const statements: Node[] = program.body;
	const declares = (statement: Node, rune: string): boolean =>
		statement.type === 'VariableDeclaration' &&
		statement.declarations.some(({ init }) => runeOf(init, [after.root]) === rune);
	// Imports and functions are hoisted.
	const statementOf = ({ name, kind }: Variable): Node[] => {
		const { id } = after.top.get(kind === 'store' ? name.slice(1) : name) ?? {};
		const statement =
			id && /^(instance|store)$/.test(kind) ? statements.find((each) => contains(each, id)) : undefined;
		return statement && !isFunction(statement) && statement.type !== 'ImportDeclaration' ? [statement] : [];
	};
	const needs = (statement: Node): Node[] =>
		variablesRead(after, statement)
			.flatMap(statementOf)
			.filter((each) => each !== statement);
	const comesLater = (statement: Node, than: Node): boolean => spanOf(statement).start >= spanOf(than).start;
	/** A statement with the comments and the line break above it, and the comment beside it. */
	const rangeOf = (statement: Node): Span => {
		const endOf = (node: Node): number => {
			const { end } = spanOf(node);
			const beside = after.root.comments.find(
				({ start }) => start >= end && /^[ \t]*$/.test(code.slice(end, start))
			);
			return beside?.end ?? end;
		};
		const previous = statements[statements.indexOf(statement) - 1];
		return { start: previous ? endOf(previous) : program.start, end: endOf(statement) };
	};
	const derived = statements.filter((statement) => declares(statement, '$derived'));
	const moves: Move[] = [];

	const props = statements.find((statement) => declares(statement, '$props'));
	// A callback, such as a store's subscriber, may run immediately.
	const mayUse = (statement: Node): Node[] =>
		statement.type === 'ExpressionStatement' ||
		(statement.type === 'VariableDeclaration' &&
			statement.declarations.some(({ init }) => init && !isFunction(init)))
			? variablesReached(after, statement).flatMap(statementOf)
			: needs(statement);
	const above = props ? statements.slice(0, statements.indexOf(props)) : [];
	const firstUse =
		props &&
		above.find((each) => !isFunction(each) && !derived.includes(each) && mayUse(each).includes(props));
	if (firstUse && needs(props).some((each) => comesLater(each, firstUse)))
		warn(
			before.ofKind('prop').at(-1)?.id,
			'`$props()` ends up below the first use of a prop, and cannot move up because a default value reads a later variable. Put `$props()` first, and compute that default after it'
		);
	else if (firstUse) moves.push({ ...rangeOf(props), to: rangeOf(firstUse).start });

	// The server may compute a `$derived` where it is declared.
	if (derived.some((statement) => needs(statement).some((each) => comesLater(each, statement)))) {
		const isShared = (statement: Node): boolean =>
			statement.type === 'VariableDeclaration' && statement.declarations.length > 1;
		if (derived.some(isShared))
			warn(
				before.all('LabeledStatement')[0],
				'A `$derived` is declared above a variable that it reads, and shares its statement with other variables. Declare it on its own, further down'
			);
		else {
			const to = rangeOf(statements.at(-1)!).end;
			const ordered = dependenciesFirst(derived, (statement) =>
				needs(statement).filter((each) => derived.includes(each))
			);
			moves.push(...ordered.map((statement) => ({ ...rangeOf(statement), to })));
		}
	}
	return moves;
}
