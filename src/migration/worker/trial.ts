import { VERSION } from 'svelte/compiler';
import type { AST } from 'svelte/compiler';
import { messageOf } from '../../base/errors.ts';
import { blankStyles, parseFile, syntaxErrorIn, syntaxErrorOf } from '../../base/syntax/parse.ts';
import { runeOf } from '../../base/syntax/runes.ts';
import { declarationsIn } from '../../base/syntax/scope.ts';
import { asTypeScript, keyOf } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import { firstLine, listSome } from '../../base/words.ts';
import type { Use } from '../constructs.ts';
import { takeInventory, taskOf } from './inventory.ts';
import type { Doubt } from './safety/doubt.ts';
import { judge } from './safety/judge.ts';
import { Component } from './values/component.ts';

export type Migrator = Pick<typeof import('svelte/compiler'), 'migrate' | 'compile' | 'VERSION'>;

/** What came of Svelte's own migration, after it has been checked. */
export interface Trial {
	/** Absent where it refused the whole file. */
	code?: string;
	/** Why a person must do it. */
	failures: string[];
	/** The line in the original file of each failure that has one. */
	failureLines?: Record<string, number>;
	remaining: Use[];
	/** What it did that is not of a shape known to be safe. */
	doubts?: Doubt[];
	/** Each `$bindable` prop, and whether it has a fallback. */
	bindable: Record<string, boolean>;
}

/** `migrate` never throws and says nothing of its result, so the result is checked here. */
export function tryMigration(compiler: Migrator, filename: string, text: string, before: Component): Trial {
	const failed = (code: string | undefined, ...failures: string[]): Trial => ({
		code,
		failures,
		remaining: [],
		bindable: {}
	});
	let code: string;
	try {
		({ code } = compiler.migrate(text, { filename }));
	} catch (error) {
		return failed(undefined, `Svelte's migration failed: ${firstLine(messageOf(error))}`);
	}
	const refusal = /^<!-- @migration-task Error while[^]*?-->/.exec(code)?.[0];
	if (refusal) return failed(undefined, `Svelte's migration refuses it: ${taskOf(refusal.slice(0, -3))}`);

	let after: AST.Root;
	try {
		// No preprocessor runs, and the migration leaves styles as they are.
		const result = compiler.compile(/<style\s/.test(code) ? blankStyles(code) : code, {
			filename,
			runes: true,
			generate: false,
			modernAst: true
		});
		// The compiler's own tree spares a parse, unless it is of another release or has had its types taken out.
		after = (
			compiler.VERSION === VERSION && !code.includes('lang=') ? result.ast : parseFile(filename, code)
		) as AST.Root;
	} catch (error) {
		const { message, code: name } = syntaxErrorOf(error);
		return failed(code, `The result does not compile in runes mode: ${message}${name ? ` (${name})` : ''}`);
	}

	const remaining = takeInventory(after, code).uses;
	const tasks = remaining
		.filter(({ kind }) => kind === 'task-comment')
		.map(({ detail }) => `Svelte's migration leaves a task: ${detail}`);
	const failureLines = losses(before.root, text, after, code);
	const failures = [...new Set(tasks), ...Object.keys(failureLines)];
	const trial = { code, failures, failureLines, remaining, bindable: bindableProps(after) };
	if (failures.length > 0) return trial;

	const judged = judge(before, text, new Component(after), code);
	// What may go into the patch is parsed once more. No repair changes what the compiler would object to.
	const broken =
		judged.code === code || remaining.length > 0 ? undefined : syntaxErrorIn(filename, judged.code);
	return broken
		? failed(code, `The result could not be repaired: ${broken.message}`)
		: { ...trial, ...judged };
}

const statementsOf = (root: AST.Root): Node[] =>
	[root.module, root.instance].flatMap((script) => script?.content.body ?? []);

function declaredNames(root: AST.Root): string[] {
	// The migration drops imports that it has made unnecessary, and the types that described legacy props.
	const own = statementsOf(root).filter(
		(node) => !(node.type === 'ImportDeclaration' && node.source.value === 'svelte')
	);
	return own
		.flatMap(declarationsIn)
		.map(([name]) => name)
		.filter((name) => !name.startsWith('$'));
}

/** The migration removes a prop's whole line, with whatever else stands on it. */
function losses(before: AST.Root, text: string, after: AST.Root, code: string): Record<string, number> {
	const lines = new Lines(text);
	const linesOf = (node: Node): number[] =>
		[asTypeScript(node).start, (node as { end: number }).end].map((offset) => lines.positionAt(offset).line);
	const statements = statementsOf(before);
	const kept = new Set(declaredNames(after));
	const vanished = declaredNames(before).filter((name) => !kept.has(name));
	if (vanished.length > 0) {
		const [, { node }] = statements.flatMap(declarationsIn).find(([name]) => name === vanished[0])!;
		return {
			[`The result no longer declares ${listSome(vanished.map((name) => `\`${name}\``))}`]: linesOf(node)[0]!
		};
	}

	const propLines = new Set(
		statements.filter(({ type }) => type === 'ExportNamedDeclaration').flatMap(linesOf)
	);
	const squeeze = (source: string): string => source.replace(/[\s;]+/g, '');
	const dropped = statements.find((statement) => {
		if (
			/^(Export|Import|Variable|Empty)/.test(statement.type) ||
			!linesOf(statement).some((line) => propLines.has(line))
		)
			return false;
		const body = statement.type === 'LabeledStatement' ? statement.body : statement;
		const { start, end } = (
			body.type === 'ExpressionStatement' && body.expression.type === 'AssignmentExpression'
				? body.expression.right
				: body
		) as { start: number; end: number };
		return !squeeze(code).includes(squeeze(text.slice(start, end)));
	});
	const line = dropped && linesOf(dropped)[0];
	return line
		? { [`The result loses the statement on line ${line}, which shares its line with a prop`]: line }
		: {};
}

function bindableProps(root: AST.Root): Record<string, boolean> {
	const declarators = statementsOf(root).flatMap((node) =>
		node.type === 'VariableDeclaration' ? node.declarations : []
	);
	const pattern = declarators.find(({ init }) => runeOf(init, [root]) === '$props')?.id;
	const entries = (pattern?.type === 'ObjectPattern' ? pattern.properties : []).flatMap(
		(property): [string, boolean][] => {
			const fallback =
				property.type === 'Property' && property.value.type === 'AssignmentPattern'
					? property.value.right
					: undefined;
			if (fallback?.type !== 'CallExpression' || runeOf(fallback, [root]) !== '$bindable') return [];
			const [value] = fallback.arguments;
			return [
				[
					keyOf(property)!,
					value !== undefined && !(value.type === 'Identifier' && value.name === 'undefined')
				]
			];
		}
	);
	return Object.fromEntries(entries);
}
