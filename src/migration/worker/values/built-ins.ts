// What the language's own functions do with the values that they are given.
import { bare, dottedName, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component } from './component.ts';

const words = (list: string): Set<string | undefined> => new Set(list.split(/\s+/));

export const methods = {
	/** Change an array in place. */
	changing: words('push pop shift unshift splice sort reverse fill copyWithin'),
	/** Change a collection, a store or a node. */
	acting: words(
		'add set delete clear update append remove subscribe focus blur click dispatchEvent addEventListener setItem removeItem setAttribute'
	),
	/** Give a new array of the same items. */
	copying: words('filter slice concat flat toSorted toReversed toSpliced with splice'),
	/** Give one item. */
	picking: words('find findLast at pop shift'),
	/** Call a function with each item. */
	visiting: words(
		'map flatMap filter forEach find findLast findIndex findLastIndex some every sort toSorted reduce reduceRight'
	),
	/** Look for an item by identity. */
	searching: words('includes indexOf lastIndexOf has'),
	/** Give a primitive, and change nothing. */
	measuring: words(`includes indexOf lastIndexOf has findIndex findLastIndex some every join toString toFixed
		toPrecision trim trimStart trimEnd toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase startsWith endsWith
		padStart padEnd repeat replace replaceAll substring substr charAt charCodeAt localeCompare normalize test search
		toLocaleString toLocaleDateString toLocaleTimeString toDateString toISOString getTime getFullYear getMonth getDate
		getDay getHours getMinutes getSeconds hasOwnProperty format`),
	/** Change nothing either. */
	reading: words('get getAll keys values entries split match')
};

export const isBuiltIn = (method: string | undefined): boolean =>
	Object.values(methods).some((names) => names.has(method));

export const globals = {
	measuring:
		/^(String|Number|Boolean|BigInt|parse(Int|Float)|is(NaN|Finite)|(en|de)codeURI(Component)?|JSON\.stringify|Array\.isArray|(Math|Number|String|Date)\.\w+)$/,
	copying: /^(Object\.(values|entries|fromEntries|assign)|Array\.from)$/,
	/** Make a new value, and change nothing. */
	making:
		/^(Array|Object\.keys|JSON\.parse|structuredClone|Date|Set|Map|RegExp|URL|URLSearchParams|Error|Intl\.\w+)$/
};

/** `Math.max` for a call of it, unless the component has a `Math` of its own. */
export function globalCalled(component: Component, call: Node): string {
	if (call.type !== 'CallExpression' && call.type !== 'NewExpression') return '';
	const root = component.rootOf(call.callee);
	return (root?.kind === 'global' && !root.name.startsWith('$') && dottedName(call.callee)) || '';
}

export function methodCalled(call: Node): { name?: string; receiver?: Node } {
	const callee = call.type === 'CallExpression' ? bare(call.callee) : undefined;
	return callee?.type === 'MemberExpression' ? { name: keyOf(callee), receiver: callee.object } : {};
}
