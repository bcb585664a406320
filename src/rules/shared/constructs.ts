import type { Construct } from '../../collect/files/facts.ts';
import type { Model } from '../../collect/files/model.ts';

export const hasConstruct = ({ facts }: Model, file: string, kind: Construct['kind']): boolean =>
	facts.get(file)?.constructs.some((construct) => construct.kind === kind) ?? false;
