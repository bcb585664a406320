import * as bundled from 'svelte/compiler';
import { findClassApi } from '../../base/syntax/class-api.ts';
import { parseFile, syntaxErrorOf } from '../../base/syntax/parse.ts';
import type { Tree } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import { requireFrom } from '../../collect/files/worker/compiler.ts';
import { unexamined } from '../examined.ts';
import type { Examined } from '../examined.ts';
import { effectsOfExports } from './helpers.ts';
import { takeInventory } from './inventory.ts';
import { relationsOf } from './relations.ts';
import { tryMigration } from './trial.ts';
import type { Migrator } from './trial.ts';
import { Component } from './values/component.ts';

export interface ExamineJob {
	file: string;
	/** With LF line ends. */
	text: string;
	/** Which compiler tries the migration: the bundled one, or that installed for a folder. */
	migrator?: 'bundled' | { dir: string };
}

export function examine({ file, text, migrator }: ExamineJob): Examined {
	const lines = new Lines(text);
	let tree: Tree;
	try {
		tree = parseFile(file, text);
	} catch (error) {
		const { message, offset } = syntaxErrorOf(error);
		const line = offset === undefined ? undefined : lines.positionAt(offset).line;
		return {
			...unexamined(`It cannot be parsed${line ? ` at line ${line}` : ''}: ${message}`),
			unreadableLine: line
		};
	}
	const inventory = takeInventory(tree, text);
	const classApi = findClassApi(tree, text).map((use) => ({ ...use, ...lines.positionAt(use.offset) }));
	// With a task left open, someone is at work on it already.
	const isWorthTrying =
		inventory.uses.length > 0 && !inventory.uses.some(({ kind }) => kind === 'task-comment');
	if (tree.type !== 'Root') return { ...inventory, classApi, effects: effectsOfExports(tree) };
	const component = new Component(tree);
	const facts = { ...inventory, classApi, relations: relationsOf(component) };
	if (!migrator || !isWorthTrying) return facts;

	const compiler =
		migrator === 'bundled' ? bundled : (requireFrom(migrator.dir)('svelte/compiler') as Migrator);
	return { ...facts, trial: tryMigration(compiler, file, text, component) };
}

export const tasks = { examine };

export type MigrationTasks = typeof tasks;
