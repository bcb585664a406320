// The migration can declare `$props()` or a `$derived` on the wrong side of what it belongs with.
import { dependenciesFirst } from '../../../base/lists.ts';
import { runeOf } from '../../../base/syntax/runes.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/doubt.ts';
import type { Variable } from '../values/component.ts';
import { contains, referencesRun, variablesReached } from '../values/functions.ts';
import { spanOf } from '../values/nodes.ts';
import type { Move, Span } from './edits.ts';

export function repairOrder({ before, after, doubt }: Conversion, code: string): Move[] {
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
			id && /^(own|store)$/.test(kind) ? statements.find((each) => contains(each, id)) : undefined;
		return statement && !isFunction(statement) && statement.type !== 'ImportDeclaration' ? [statement] : [];
	};
	const needs = (statement: Node): Node[] =>
		referencesRun(after, statement)
			.flatMap((each) => statementOf(after.variableAt(each)!))
			.filter((each) => each !== statement);
	const comesLater = (statement: Node, than: Node): boolean => spanOf(statement).start >= spanOf(than).start;
	/** A statement with the comments and the line break above it, and the comment beside it. */
	const extentOf = (statement: Node): Span => {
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
	// A callback, as that of a store, may run at once.
	const mayUse = (statement: Node): Node[] =>
		statement.type === 'ExpressionStatement' ||
		(statement.type === 'VariableDeclaration' &&
			statement.declarations.some(({ init }) => init && !isFunction(init)))
			? variablesReached(after, statement).flatMap(statementOf)
			: needs(statement);
	const firstUse =
		props &&
		statements.find(
			(each) =>
				!comesLater(each, props) &&
				!isFunction(each) &&
				!derived.includes(each) &&
				mayUse(each).includes(props)
		);
	if (firstUse && needs(props).some((each) => comesLater(each, firstUse)))
		doubt(
			before.ofKind('prop').at(-1)?.id,
			'All props are now declared in one place, which is below a use of one and cannot move above the default of another. Put `$props()` first, and compute that default after it'
		);
	else if (firstUse) moves.push({ ...extentOf(props), to: extentOf(firstUse).start });

	// The server may compute a `$derived` where it stands.
	if (derived.some((statement) => needs(statement).some((each) => comesLater(each, statement)))) {
		const isShared = (statement: Node): boolean =>
			statement.type === 'VariableDeclaration' && statement.declarations.length > 1;
		if (derived.some(isShared))
			doubt(
				before.all('LabeledStatement')[0],
				'A `$derived` is declared above what it reads, in a statement with other variables. Declare it on its own, further down'
			);
		else {
			const to = extentOf(statements.at(-1)!).end;
			const ordered = dependenciesFirst(derived, (statement) =>
				needs(statement).filter((each) => derived.includes(each))
			);
			moves.push(...ordered.map((statement) => ({ ...extentOf(statement), to })));
		}
	}
	return moves;
}
