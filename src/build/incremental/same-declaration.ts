// TypeScript lists an inferred union's members in the order in which it met them, and that order differs in an incremental build.
import type TypeScript from 'typescript';

const normalized = (text: string): string => text.replace(/\s+/g, '').replaceAll("'", '"');

/** The text with the members of each union sorted, and those unions in their original order. */
function sortUnions(ts: typeof TypeScript, text: string): { sorted: string; unions: string[] } {
	const file = ts.createSourceFile('file.d.ts', text, ts.ScriptTarget.Latest);
	const unions: string[] = [];
	const print = (node: TypeScript.Node): string => {
		if (ts.isUnionTypeNode(node)) {
			unions.push(normalized(node.getText(file)));
			return (
				text.slice(node.pos, node.getStart(file)) +
				node.types
					.map((type) => print(type).trim())
					.sort()
					.join(' | ')
			);
		}
		let [printed, done] = ['', node.pos];
		node.forEachChild((child) => {
			printed += text.slice(done, child.pos) + print(child);
			done = child.end;
		});
		return printed + text.slice(done, node.end);
	};
	return { sorted: print(file), unions };
}

/** Whether two declarations differ at most in the order of unions that `source` does not spell out. */
export function isSameDeclaration(
	ts: typeof TypeScript,
	earlier: string | undefined,
	fresh: string | undefined,
	source: string
): boolean {
	if (earlier === fresh) return true;
	if (earlier === undefined || fresh === undefined) return false;
	const [before, now] = [sortUnions(ts, earlier), sortUnions(ts, fresh)];
	const written = normalized(source);
	const isReorderedByHand = (union: string): boolean =>
		!before.unions.includes(union) && written.includes(union);
	return before.sorted === now.sorted && !now.unions.some(isReorderedByHand);
}
