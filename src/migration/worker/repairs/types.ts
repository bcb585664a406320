// What callers' editors and type checkers see of the props.
import type { Splice } from '../../../base/splice.ts';
import { asTypeScript } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/conversion.ts';
import type { Component } from '../values/component.ts';
import { spanOf } from '../values/nodes.ts';

type Interface = Node & { id: Node & { name: string }; extends?: Node[]; body: { body: Node[] } };

const typesNamed = ({ script }: Component, pattern: RegExp): Interface[] =>
	(script as Interface[]).filter(
		({ type, id }) => /^TS(Interface|TypeAlias)Declaration$/.test(type) && pattern.test(id.name)
	);

export function repairTypes(conversion: Conversion, text: string, code: string): Splice[] {
	const { before, after, warn } = conversion;
	if (before.usesRunes || !after.usesRunes) return [];
	const left = after.all('Identifier').find(({ name }) => /^\$\$(Props|Slots|Events|Generic)$/.test(name));
	if (left)
		warn(
			before.all('Identifier').find(({ name }) => name === left.name),
			`\`${left.name}\` has no effect in runes mode, so callers lose these types. Move them to the type of \`$props()\`, or to the script's \`generics\``
		);
	return [...repairBases(conversion, text), ...repairComments(conversion, code)];
}

/** `interface $$Props extends Base` loses its `extends`, and gets an index signature instead. */
function repairBases({ before, after, warn }: Conversion, text: string): Splice[] {
	const [declaration] = typesNamed(before, /^\$\$Props$/);
	const bases = declaration?.extends ?? [];
	if (bases.length === 0) return [];
	const existing = typesNamed(before, /^Props/).map(({ id }) => id.name);
	const made = typesNamed(after, /^Props(_\d+)?$/).find(({ id }) => !existing.includes(id.name));
	if (!made) {
		warn(declaration, 'The types that `$$Props` extends are lost. Add them to the type of `$props()`');
		return [];
	}
	const { end } = spanOf(made.id);
	const members = made.body.body;
	const anyProp = members.findIndex((member) => asTypeScript(member).type === 'TSIndexSignature');
	return [
		{ start: end, end, text: ` extends ${text.slice(spanOf(bases[0]!).start, spanOf(bases.at(-1)!).end)}` },
		...(anyProp < 0 ? [] : [{ ...spanOf(members[anyProp]!), text: '' }])
	];
}

/** The text between the braces of a comment's `@type`, on one line. */
function typeIn(comment: string): string | undefined {
	const tag = /@type\s*\{/.exec(comment);
	if (!tag) return undefined;
	const start = tag.index + tag[0].length;
	for (let [at, open] = [start, 1]; at < comment.length; at++) {
		open += comment[at] === '{' ? 1 : comment[at] === '}' ? -1 : 0;
		if (open === 0)
			return comment
				.slice(start, at)
				.replace(/\s*\n\s*\*?\s*/g, ' ')
				.trim();
	}
	return undefined;
}

/** In JavaScript a prop's comment becomes a `@property`, without its tags or a multi-line type. */
function repairComments({ before, after, warn }: Conversion, code: string): Splice[] {
	const typedef = after.root.comments.find(({ value }) => /@typedef \{Object\} Props/.test(value));
	return before.ofKind('prop').flatMap(({ id, name, exported }) => {
		const statement = id && (before.pathTo(id)[3] as { leadingComments?: { value: string }[] });
		const comment = statement?.leadingComments?.at(-1)?.value;
		const declared = after.top.get(name)?.id;
		if (!comment?.startsWith('*') || !declared || code.includes(comment)) return [];
		const edits: Splice[] = [];
		const type = typeIn(comment);
		const lines = typedef ? code.slice(typedef.start, typedef.end).split('\n') : [];
		const index = lines.findIndex(
			(line) =>
				line.includes('@property {') &&
				[`} ${exported}`, `} [${exported}]`].some((end) => line.endsWith(end) || line.includes(`${end} - `))
		);
		if (type && index >= 0) {
			const line = lines[index]!;
			const offset = typedef!.start + lines.slice(0, index).join('\n').length + 1;
			const end = Math.max(line.indexOf(`} ${exported}`), line.indexOf(`} [${exported}]`));
			edits.push({ start: offset + line.indexOf('{') + 1, end: offset + end, text: type });
		} else if (type && !code.includes(type))
			warn(id, `The type of \`${exported}\` is lost. Add it to the type of \`$props()\``);

		if (/@deprecated\b/.test(comment))
			warn(
				id,
				`\`${exported}\` loses its \`@deprecated\` tag, because a JSDoc \`@property\` cannot have one. Declare the props as an interface, with the tag on that member`
			);
		if (/(^|\s)@(?!type\b)\w/.test(comment.slice(1))) {
			const { start } = spanOf(
				after.pathTo(declared).findLast(({ type: each }) => each === 'Property') ?? declared
			);
			const indent = code.slice(code.lastIndexOf('\n', start) + 1, start);
			edits.push({ start, end: start, text: `/*${comment}*/${indent.trim() ? ' ' : `\n${indent}`}` });
		}
		return edits;
	});
}
