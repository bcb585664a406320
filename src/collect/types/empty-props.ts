import path from 'node:path';
import { readText } from '../../base/text.ts';
import { componentsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { declarationOf } from '../files/resolve.ts';
import type { TypeDiagnostic } from './evidence.ts';

/** The forms in which the packager declares a component that takes no props. */
const takesNoProps =
	/(\b__propDef: \{\s*props: |^declare const [\w$]+: \S*Component<|^export default class \S+ extends SvelteComponent\w*<)(Record<string, never>|\{\s*\[x: string\]: never;?\s*\})/m;

/** A packager from before runes does not see `$props()`. What it writes is valid, so TypeScript has no error for it. */
export function findEmptyProps(model: Model, dir: string): TypeDiagnostic[] {
	return componentsOf(model).flatMap((file): TypeDiagnostic[] => {
		const firstRune = model.facts.get(file)?.constructs.find(({ kind }) => kind === 'rune');
		const declaration = firstRune && declarationOf(model.packed, file);
		if (!declaration || !model.reached.has(declaration)) return [];
		if (!takesNoProps.test(readText(path.join(dir, declaration)))) return [];
		const offset = readText(path.join(dir, file)).search(/(?<=^(?!\s*(\/\/|\*)).*=\s*)\$props\s*[(<]/m);
		return offset < 0 ? [] : [{ kind: 'empty-props', file, offset, subject: '$props' }];
	});
}
