import * as bundled from 'svelte/compiler';
import { findClassApi } from '../../base/syntax/class-api.ts';
import { parseFile, syntaxErrorOf } from '../../base/syntax/parse.ts';
import type { Tree } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import { requireFrom } from '../../collect/files/worker/compiler.ts';
import { unexamined } from '../examined.ts';
import type { Examined } from '../examined.ts';
import { tryMigration } from './dry-run.ts';
import type { Migrator } from './dry-run.ts';
import { factsOfExports } from './export-effects.ts';
import { takeInventory } from './inventory.ts';
import { relationsOf } from './relations.ts';
import { Component } from './values/component.ts';

export interface ExamineJob {
	file: string;
	/** With LF line ends. */
	text: string;
	/** Which compiler tries the migration: the bundled one, or that installed for a folder. */
	migrator?: 'bundled' | { dir: string };
}

function examine({ file, text, migrator }: ExamineJob): Examined {
	const lines = new Lines(text);
	let tree: Tree;
	try {
		tree = parseFile(file, text);
	} catch (error) {
		const { message, offset } = syntaxErrorOf(error);
		const line = offset === undefined ? undefined : lines.positionAt(offset).line;
		return unexamined({ line, text: `It cannot be parsed${line ? ` at line ${line}` : ''}: ${message}` });
	}
	const classApi = findClassApi(tree, text).map((use) => ({ ...use, ...lines.positionAt(use.offset) }));
	if (tree.type !== 'Root') return { ...takeInventory(tree, text), classApi, exported: factsOfExports(tree) };

	const component = new Component(tree);
	const facts = { ...takeInventory(component, text), classApi, relations: relationsOf(component) };
	// An open task means that someone is already converting it.
	const hasTask = facts.uses.some(({ kind }) => kind === 'task-comment');
	if (!migrator || facts.uses.length === 0 || hasTask) return facts;

	const compiler =
		migrator === 'bundled' ? bundled : (requireFrom(migrator.dir)('svelte/compiler') as Migrator);
	return { ...facts, dryRun: tryMigration(compiler, file, text, component) };
}

export const tasks = { examine };

export type MigrationTasks = typeof tasks;
