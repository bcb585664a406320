import { VERSION } from 'svelte/compiler';
import type { AST } from 'svelte/compiler';
import { messageOf } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { blankStyles, parseFile, syntaxErrorIn, syntaxErrorOf } from '../../base/syntax/parse.ts';
import { runeOf } from '../../base/syntax/runes.ts';
import { declarationsIn } from '../../base/syntax/scope.ts';
import { keyOf } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import { firstLine, listSome } from '../../base/words.ts';
import type { Use } from '../constructs.ts';
import type { Concern } from '../report.ts';
import { takeInventory, taskOf } from './inventory.ts';
import { checkConversion } from './safety/check.ts';
import type { Risk } from './safety/conversion.ts';
import { Component } from './values/component.ts';
import { spanOf } from './values/nodes.ts';

export type Migrator = Pick<typeof import('svelte/compiler'), 'migrate' | 'compile' | 'VERSION'>;

/** The result of Svelte's own `migrate()` for one component, checked and repaired. */
export interface DryRun {
	/** Absent where it refused the whole file. */
	code?: string;
	/** Why it must be converted by hand. */
	failures: Concern[];
	remaining: Use[];
	/** The changes that are not known to be safe. */
	risks?: Risk[];
	/** Each `$bindable` prop, and whether it has a fallback. */
	bindable: Record<string, boolean>;
}

/** `migrate` reports no failures, so the result is checked here. */
export function tryMigration(compiler: Migrator, filename: string, text: string, before: Component): DryRun {
	const failed = (code: string | undefined, reason: string): DryRun => ({
		code,
		failures: [{ text: reason }],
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

	let root: AST.Root;
	try {
		// No preprocessor runs, and the migration leaves styles as they are.
		const result = compiler.compile(/<style\s/.test(code) ? blankStyles(code) : code, {
			filename,
			runes: true,
			generate: false,
			modernAst: true
		});
		// The compiler's own tree saves a parse, unless it is of another release or has had its types taken out.
		root = (
			compiler.VERSION === VERSION && !code.includes('lang=') ? result.ast : parseFile(filename, code)
		) as AST.Root;
	} catch (error) {
		const { message, code: name } = syntaxErrorOf(error);
		return failed(
			code,
			`The converted code does not compile in runes mode: ${message}${name ? ` (${name})` : ''}`
		);
	}

	const after = new Component(root);
	const remaining = takeInventory(after, code).uses;
	const tasks = remaining
		.filter(({ kind }) => kind === 'task-comment')
		.map(({ detail }) => `Svelte's migration leaves a task: ${detail}`);
	const failures = [
		...unique(tasks).map((task) => ({ text: task })),
		...lostCode(before.root, text, root, code)
	];
	const dryRun = { code, failures, remaining, bindable: bindableProps(after) };
	if (failures.length > 0) return dryRun;

	const checked = checkConversion(before, text, after, code);
	// What may go into the patch is parsed once more. No repair changes what the compiler would object to.
	const broken =
		checked.code === code || remaining.length > 0 ? undefined : syntaxErrorIn(filename, checked.code);
	return broken
		? failed(code, `The converted code could not be repaired: ${broken.message}`)
		: { ...dryRun, ...checked };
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
function lostCode(before: AST.Root, text: string, after: AST.Root, code: string): Concern[] {
	const lines = new Lines(text);
	const linesOf = (node: Node): number[] =>
		[spanOf(node).start, spanOf(node).end].map((offset) => lines.positionAt(offset).line);
	const statements = statementsOf(before);
	const kept = new Set(declaredNames(after));
	const vanished = declaredNames(before).filter((name) => !kept.has(name));
	if (vanished.length > 0) {
		const [, { node }] = statements.flatMap(declarationsIn).find(([name]) => name === vanished[0])!;
		const names = listSome(vanished.map((name) => `\`${name}\``));
		return [{ line: linesOf(node)[0], text: `The converted code no longer declares ${names}` }];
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
		const expression = body.type === 'ExpressionStatement' ? body.expression : undefined;
		const { start, end } = spanOf(expression?.type === 'AssignmentExpression' ? expression.right : body);
		return !squeeze(code).includes(squeeze(text.slice(start, end)));
	});
	if (!dropped) return [];
	const [line] = linesOf(dropped);
	return [
		{
			line,
			text: `Svelte's migration loses the statement on line ${line}, which shares its line with a prop`
		}
	];
}

function bindableProps(component: Component): Record<string, boolean> {
	const calls = component
		.all('CallExpression')
		.filter((call) => runeOf(call, [component.root]) === '$bindable');
	return Object.fromEntries(
		calls.map((call) => {
			const property = component.parentOf(component.parentOf(call));
			const [value] = call.arguments;
			return [
				keyOf(property)!,
				value !== undefined && !(value.type === 'Identifier' && value.name === 'undefined')
			];
		})
	);
}
