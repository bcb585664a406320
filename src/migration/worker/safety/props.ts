// Props: a default that names nothing that changes, and `$$props` only where an object of the rest does the same.
import { declarationsIn } from '../../../base/syntax/scope.ts';
import { nameOf } from '../../../base/syntax/tree.ts';
import { announcementsOf, canChange } from '../values/changes.ts';
import { effectsOf, initialOf, referencesRun } from '../values/functions.ts';
import { isComponentTag } from '../values/nodes.ts';
import type { Conversion } from './doubt.ts';

export function checkProps({ before, doubt, quote }: Conversion): void {
	for (const variable of before.ofKind('prop')) {
		const prop = variable.exported!;
		const fallback = initialOf(before, variable);
		if (!fallback || (fallback.type === 'Identifier' && fallback.name === 'undefined')) continue;
		const input = referencesRun(before, before.parentOf(variable.id!))
			.map((reference) => before.variableAt(reference)!)
			.find((each) => canChange(before, each));
		if (input)
			doubt(
				fallback,
				`The default of \`${prop}\` was computed once, and will now follow \`${input.name}\`. Wrap it in \`untrack\``
			);
		else if (effectsOf(before, before.parentOf(variable.id!)).certain.length > 0)
			doubt(
				fallback,
				`The default of \`${prop}\`, ${quote(fallback)}, has a side effect, and is now computed as a \`$derived\` is. Compute it in a \`const\` above`
			);
		doubt(
			variable.id,
			`If a caller sets \`${prop}\` back to \`undefined\`, it now takes its default. Pass \`null\` if it must not`,
			{ is: 'reset', prop }
		);
		if (announcementsOf(before, variable).length > 0)
			doubt(
				variable.id,
				`A bindable prop with a fallback throws when a caller binds it to \`undefined\`: \`${prop}\`. Give the caller's variable a value, or drop the fallback`,
				{ is: 'bound-to-undefined', prop }
			);
	}

	for (const statement of before.root.instance?.content.body ?? []) {
		if (statement.type !== 'ExportNamedDeclaration') continue;
		const exported = [
			...declarationsIn(statement).map(([name]) => [name, name] as const),
			...statement.specifiers.map((each) => [nameOf(each.local)!, nameOf(each.exported)!] as const)
		];
		for (const [local, prop] of exported)
			if (before.top.get(local)?.kind !== 'prop')
				doubt(
					statement,
					`A caller binds the export \`${prop}\`, which runes forbid. Have it use \`bind:this\`, and read \`${prop}\` from the instance`,
					{ is: 'bound', prop }
				);
	}

	const all = before.top.get('$$props');
	const rest = before.top.get('$$restProps');
	if (all && rest)
		doubt(
			rest.references[0],
			'`$$restProps` becomes the same object as `$$props`, with the named props in it. Take the named props out with `let { name, ...rest } = $props()`'
		);
	for (const reference of [...(all?.references ?? []), ...(rest?.references ?? [])]) {
		const parent = before.parentOf(reference);
		const isOnElement = parent.type === 'SpreadAttribute' && !isComponentTag(before.parentOf(parent));
		if (parent.type === 'MemberExpression' && before.writerOf(parent))
			doubt(
				parent,
				`${quote(parent)} is written to, which the object from \`$props()\` does not allow. Work on a copy`
			);
		const isWithoutChildren = !all && before.all('SlotElement').length > 0;
		if (!isOnElement && parent.type !== 'MemberExpression' && !isWithoutChildren)
			doubt(
				reference,
				`${quote(reference)} will now hold a caller's content, as \`children\`. Take \`children\` out of it`,
				{ is: 'given-content' }
			);
	}
}
