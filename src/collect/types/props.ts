import type TypeScript from 'typescript';
import { interfaceOf } from '../../base/syntax/component-interface.ts';
import type { ComponentInterface } from '../../base/syntax/component-interface.ts';
import { parseFile } from '../../base/syntax/parse.ts';
import { asTypeScript, nameOf, visit } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { readText } from '../../base/text.ts';
import type { TypeCheck } from './evidence.ts';
import type { ConsumerProgram } from './program.ts';
import { placeOf } from './values.ts';

type MismatchedProp = TypeCheck['mismatchedProps'][number];

/** The props in which a component and its hand-written declaration certainly differ. */
export function findMismatchedProps(consumer: ConsumerProgram): MismatchedProp[] {
	return consumer.view.writtenComponents.flatMap(
		({ component, declaration, name: exported }): MismatchedProp[] => {
			const type = propsTypeOf(consumer, declaration, exported);
			if (!type) return [];
			const text = readText(consumer.pathOf(component));
			const root = parseFile(component, text);
			const accepted = interfaceOf(root);
			const ignored = namedProps(consumer, type)
				.flatMap((prop) => placeOf(consumer, prop) ?? [])
				// What it inherits from elsewhere is shared with other components.
				.filter(
					({ file, name }) => file === declaration && isPassedByName(name) && !mayTake(root, accepted, name)
				);
			// A prop that was renamed on one side is reported once.
			if (ignored.length > 0) return ignored.map((prop) => ({ ...prop, component, isDeclared: true }));
			return [...accepted.props]
				.filter(
					([name, { mayBeMember, offset }]) =>
						!mayBeMember && isPassedByName(name) && rejects(consumer, type, name) && !isInternal(text, offset)
				)
				.map(([name, { offset }]) => ({ name, file: component, offset, component, isDeclared: false }));
		}
	);
}

/** Whether the comment before a prop says that it is not for consumers. */
function isInternal(text: string, offset: number): boolean {
	const before = text
		.slice(0, offset)
		.replace(/export\s+let\s+$/, '')
		.trimEnd();
	return (
		before.endsWith('*/') &&
		/@(internal|private|ignore|deprecated)\b/.test(before.slice(before.lastIndexOf('/*')))
	);
}

const isPassedByName = (name: string): boolean => name !== 'children' && !/^(\$\$|_)/.test(name);

function propsTypeOf(
	consumer: ConsumerProgram,
	declaration: string,
	name: string
): TypeScript.Type | undefined {
	const { checker } = consumer;
	const module = consumer.moduleOf(declaration);
	const component = module && checker.tryGetMemberInModuleExports(name, module);
	if (!component) return undefined;
	const type = checker.getTypeOfSymbol(component);
	const props =
		type.getCallSignatures()[0]?.parameters[1] ??
		type.getConstructSignatures()[0]?.getReturnType().getProperty('$$prop_def');
	return props && checker.getTypeOfSymbol(props);
}

function namedProps({ ts, checker }: ConsumerProgram, type: TypeScript.Type): TypeScript.Symbol[] {
	const isForbidden = (prop: TypeScript.Symbol): boolean =>
		Boolean(checker.getNonNullableType(checker.getTypeOfSymbol(prop)).flags & ts.TypeFlags.Never);
	const isDeprecated = ({ declarations = [] }: TypeScript.Symbol): boolean =>
		declarations.some((each) => each.getFullText().includes('@deprecated'));
	return type.getProperties().filter((prop) => !isForbidden(prop) && !isDeprecated(prop));
}

/** Whether passing the prop is a type error. It is none for `any`, `{}`, or a type that takes any name. */
function rejects({ ts, checker }: ConsumerProgram, type: TypeScript.Type, name: string): boolean {
	return (type.isUnion() ? type.types : [type]).every(
		(part) =>
			part.getProperties().length > 0 &&
			!(part.flags & ts.TypeFlags.Instantiable) &&
			!part.getProperty(name) &&
			!checker
				.getIndexInfosOfType(part)
				.some(({ keyType }) => checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType))
	);
}

function mayTake(root: Node, { props, slots, takesRest }: ComponentInterface, name: string): boolean {
	// A slot may be filled through a prop of its name.
	if (takesRest || slots.size > 0 || props.size === 0 || props.has(name)) return true;
	// A declaration that repeats the component's own type cannot differ from it.
	let isInOwnType = false;
	visit(root, (node) => {
		isInOwnType ||=
			asTypeScript(node).type === 'TSPropertySignature' &&
			nameOf((node as unknown as { key: Node }).key) === name;
	});
	return isInOwnType;
}
