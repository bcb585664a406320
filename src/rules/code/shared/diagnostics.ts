import type { Model } from '../../../collect/files/model.ts';

export const compiles = ({ facts }: Model, file: string): boolean =>
	!facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error');
