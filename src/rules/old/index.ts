// The checks that are not yet in the file of their rule.
import { remember } from '../../base/lists.ts';
import type { EvidenceWith, RuleFinding } from '../rule.ts';
import { codeRules } from './code-list.ts';
import type { Problem } from './rule.ts';

const found = new WeakMap<object, Problem[]>();

export const notYetMoved =
	(id: string) =>
	(evidence: EvidenceWith<never>): RuleFinding[] =>
		remember(found, evidence, () => {
			const { files, server, publint, types, styles, sourceMaps, declarations, sources, frameworks } =
				evidence;
			const model = {
				...files!,
				server,
				publint,
				types,
				refusedStyles: styles,
				absentSources: sourceMaps,
				declarationFailures: declarations,
				sourceMarks: sources,
				newerFrameworks: frameworks
			};
			return codeRules.flatMap((rule) => rule(model));
		})
			.filter(({ fault }) => fault.split(':')[0] === id)
			.map(({ fault, ...rest }) => ({
				...rest,
				variant: fault.split(':')[1] as never,
				subject: rest.message
			}));
