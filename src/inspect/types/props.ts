import type TypeScript from 'typescript';
import { readText } from '../../core/text.ts';
import type { TypeCheck } from '../../model/type-check.ts';
import { faceOf } from '../../syntax/component-face.ts';
import { parseFile } from '../../syntax/parse.ts';
import { asTypeScript, nameOf, visit } from '../../syntax/tree.ts';
import type { Node } from '../../syntax/tree.ts';
import type { ConsumerProgram } from './program.ts';
import { placeOf } from './values.ts';

/** The props that a component's hand-written declaration names, and that the component certainly does not take. */
export function findIgnoredProps(consumer: ConsumerProgram): TypeCheck['ignoredProps'] {
	return consumer.view.handWritten.flatMap(({ component, declaration }) => {
		const declared = declaredProps(consumer, declaration)
			.flatMap((prop) => placeOf(consumer, prop) ?? [])
			// What it inherits from elsewhere is shared with other components.
			.filter(({ file, name }) => file === declaration && name !== 'children' && !name.startsWith('$$'));
		const taken = declared.length > 0 ? takenProps(consumer.pathOf(component)) : undefined;
		return declared.filter(({ name }) => taken && !taken.has(name)).map((prop) => ({ ...prop, component }));
	});
}

function declaredProps(consumer: ConsumerProgram, declaration: string): TypeScript.Symbol[] {
	const { ts, checker } = consumer;
	const module = consumer.moduleOf(declaration);
	const component = module && checker.tryGetMemberInModuleExports('default', module);
	if (!component) return [];
	const type = checker.getTypeOfSymbol(component);
	const props =
		type.getCallSignatures()[0]?.parameters[1] ??
		type.getConstructSignatures()[0]?.getReturnType().getProperty('$$prop_def');
	const isForbidden = (prop: TypeScript.Symbol): boolean =>
		Boolean(checker.getNonNullableType(checker.getTypeOfSymbol(prop)).flags & ts.TypeFlags.Never);
	const isDeprecated = ({ declarations = [] }: TypeScript.Symbol): boolean =>
		declarations.some((each) => each.getFullText().includes('@deprecated'));
	const all = props ? checker.getTypeOfSymbol(props).getProperties() : [];
	return all.filter((prop) => !isForbidden(prop) && !isDeprecated(prop));
}

/** Undefined unless the component lists its props, and can get at no others. */
function takenProps(file: string): Set<string> | undefined {
	const root = parseFile(file, readText(file));
	const { props, slots, takesRest } = faceOf(root);
	// A slot may be filled through a prop of its name.
	if (takesRest || slots.size > 0 || props.size === 0) return undefined;
	const taken = new Set(props.keys());
	// A declaration that repeats the component's own type has not drifted from it.
	visit(root, (node) => {
		if (asTypeScript(node).type === 'TSPropertySignature')
			taken.add(nameOf((node as unknown as { key: Node }).key) ?? '');
	});
	return taken;
}
