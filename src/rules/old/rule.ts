import type { JsonPath } from '../../base/json.ts';
import type { Point } from '../../base/text.ts';
import type { Evidence } from '../../collect/evidence.ts';
import type { Model as Files } from '../../collect/files/model.ts';
import type { ManifestChange, RuleFinding } from '../rule.ts';

export type { ManifestChange };
export type FaultId = string;
export type Place = { key: JsonPath } | { file: string; offset?: number; point?: Point };
export type Problem = Omit<RuleFinding, 'variant' | 'subject' | 'at'> & { fault: FaultId; at: Place };
export type Model = Files &
	Partial<Pick<Evidence, 'server' | 'publint' | 'types'>> & {
		refusedStyles?: Evidence['styles'];
		absentSources?: Evidence['sourceMaps'];
		declarationFailures?: Evidence['declarations'];
		sourceMarks?: Evidence['sources'];
		newerFrameworks?: Evidence['frameworks'];
	};
export type Rule = (model: Model) => Problem[];

export function nearestKey({ manifest }: Model, ...keys: string[]): Place {
	return { key: [[...keys, 'name'].find((key) => key in manifest) ?? 'name'] };
}

/** Where the source has a state field that the build made into something else. */
export function loweredStateField({ facts, sourceMarks }: Model, file: string): Point | undefined {
	const isField = ({ kind }: { kind: string }): boolean => kind === 'state-field';
	return facts.get(file)!.constructs.some(isField) ? undefined : sourceMarks?.get(file)?.find(isField)?.point;
}
