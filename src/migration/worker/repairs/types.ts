// What callers' editors and type checkers see of the props.
import { asTypeScript, nameOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/doubt.ts';
import type { Component } from '../values/component.ts';
import { spanOf } from '../values/nodes.ts';
import type { Edit } from './edits.ts';

interface Interface {
	id: Node;
	extends?: Node[];
	body: { body: Node[] };
}

function typeNamed({ root }: Component, pattern: RegExp): Node[] {
	return (root.instance?.content.body ?? []).filter((statement) => {
		const { type, id } = asTypeScript(statement);
		return /^TS(Interface|TypeAlias)Declaration$/.test(type) && pattern.test(nameOf(id!)!);
	});
}

export function repairTypes(conversion: Conversion, text: string, code: string): Edit[] {
	const { before, after, doubt } = conversion;
	if (before.usesRunes || !after.usesRunes) return [];
	const left = after.all('Identifier').find(({ name }) => /^\$\$(Props|Slots|Events|Generic)$/.test(name));
	if (left)
		doubt(
			before.all('Identifier').find(({ name }) => name === left.name),
			`\`${left.name}\` means nothing with runes, so callers lose these types. Put them in the type of \`$props()\`, or in the script's \`generics\``
		);
	return [...repairBases(conversion, text), ...repairComments(conversion, code)];
}

/** `interface $$Props extends Base` loses its bases, and takes any prop in their place. */
function repairBases({ before, after, doubt }: Conversion, text: string): Edit[] {
	const [declaration] = typeNamed(before, /^\$\$Props$/);
	const bases = (declaration as Interface | undefined)?.extends ?? [];
	if (bases.length === 0) return [];
	const made = typeNamed(after, /^Props(_\d+)?$/).find(
		(each) =>
			!typeNamed(before, /^Props/).some(
				(own) => nameOf(asTypeScript(own).id!) === nameOf(asTypeScript(each).id!)
			)
	) as Interface | undefined;
	if (!made) {
		doubt(declaration, 'The types that `$$Props` extends are lost. Give them to `$props()`');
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

/** In JavaScript a prop's comment becomes a `@property`, without its tags or a type of several lines. */
function repairComments({ before, after, doubt }: Conversion, code: string): Edit[] {
	const typedef = after.root.comments.find(({ value }) => /@typedef \{Object\} Props/.test(value));
	return before.ofKind('prop').flatMap(({ id, name, exported }) => {
		const statement = id && (before.pathTo(id)[3] as { leadingComments?: { value: string }[] });
		const comment = statement?.leadingComments?.at(-1)?.value;
		const declared = after.top.get(name)?.id;
		if (!comment?.startsWith('*') || !declared || code.includes(comment)) return [];
		const edits: Edit[] = [];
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
			doubt(id, `The type of \`${exported}\` is lost. Give it to \`$props()\``);

		if (/@deprecated\b/.test(comment))
			doubt(
				id,
				`A \`@property\` cannot be \`@deprecated\`, so callers are no longer warned of \`${exported}\`. Declare the props as an interface, with the tag on that member`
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
