// Props are safe if their defaults are constant, and `$$props` if a rest object would behave the same.
import { declarationsIn } from '../../../base/syntax/scope.ts';
import { nameOf } from '../../../base/syntax/tree.ts';
import { effectsOf, initialOf, variablesRead } from '../values/functions.ts';
import { invalidationsOf, canChange } from '../values/mutations.ts';
import { isComponentTag } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';

export function checkProps({ before, warn, quote }: Conversion): void {
	for (const variable of before.ofKind('prop')) {
		const prop = variable.exported!;
		const fallback = initialOf(before, variable);
		if (!fallback || (fallback.type === 'Identifier' && fallback.name === 'undefined')) continue;
		const declarator = before.parentOf(variable.id!);
		const input = variablesRead(before, declarator).find((each) => canChange(before, each));
		if (input)
			warn(
				fallback,
				`The default of \`${prop}\` was computed once, and will now update when \`${input.name}\` changes. Wrap it in \`untrack\``
			);
		else if (effectsOf(before, declarator).certain.length > 0)
			warn(
				fallback,
				`The default of \`${prop}\`, ${quote(fallback)}, has a side effect, and is now evaluated lazily, like a \`$derived\`. Compute it in a \`const\` above \`$props()\``
			);
		warn(
			variable.id,
			`If a caller sets \`${prop}\` back to \`undefined\`, it now gets its default value. Pass \`null\` to avoid that`,
			{ is: 'reset', prop }
		);
		if (invalidationsOf(before, variable).length > 0)
			warn(
				variable.id,
				`A bindable prop with a fallback throws if a caller binds it to \`undefined\`, which may happen to \`${prop}\`. Initialise the caller's variable, or remove the fallback`,
				{ is: 'bound-to-undefined', prop }
			);
	}

	for (const statement of before.script) {
		if (statement.type !== 'ExportNamedDeclaration') continue;
		const exported = [
			...declarationsIn(statement).map(([name]) => [name, name] as const),
			...statement.specifiers.map((each) => [nameOf(each.local)!, nameOf(each.exported)!] as const)
		];
		for (const [local, prop] of exported)
			if (before.top.get(local)?.kind !== 'prop')
				warn(
					statement,
					`A caller binds the export \`${prop}\`, which runes mode does not allow. In the caller, use \`bind:this\`, and read \`${prop}\` from the instance`,
					{ is: 'bound', prop }
				);
	}

	const all = before.top.get('$$props');
	const rest = before.top.get('$$restProps');
	if (all && rest)
		warn(
			rest.references[0],
			'`$$restProps` becomes the same object as `$$props`, so it includes the named props. Exclude them with `let { name, ...rest } = $props()`'
		);
	for (const reference of [...(all?.references ?? []), ...(rest?.references ?? [])]) {
		const parent = before.parentOf(reference);
		const isOnElement = parent.type === 'SpreadAttribute' && !isComponentTag(before.parentOf(parent));
		if (parent.type === 'MemberExpression' && before.writerOf(parent))
			warn(
				parent,
				`${quote(parent)} is written to, which the object from \`$props()\` does not allow. Write to a copy`
			);
		const isWithoutChildren = !all && before.all('SlotElement').length > 0;
		if (!isOnElement && parent.type !== 'MemberExpression' && !isWithoutChildren)
			warn(
				reference,
				`${quote(reference)} will now include the \`children\` snippet when a caller passes content. Destructure \`children\` out of it`,
				{ is: 'passed-content' }
			);
	}
}
