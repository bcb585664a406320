import type { TypeScriptProcess } from '../analysis/typescript/process.ts';
import { projectEnvironment } from '../project/installed.ts';

/** One package's TypeScript, which the type check and the comparison of the API share. Nothing is loaded until it is asked for. */
export class TypeScriptHolder {
	private readonly home: string;
	private readonly seconds: number;
	private held?: Promise<TypeScriptProcess>;

	/** `home` is the folder whose TypeScript and dependencies are used. */
	constructor(home: string, seconds: number) {
		this.home = home;
		this.seconds = seconds;
	}

	get(): Promise<TypeScriptProcess> {
		const { home, seconds } = this;
		return (this.held ??= import('../analysis/typescript/process.ts').then(
			(loaded) => new loaded.TypeScriptProcess({ home, env: projectEnvironment(home), seconds })
		));
	}

	async close(): Promise<void> {
		await (await this.held)?.close();
	}
}

export async function withTypeScript<Result>(
	home: string,
	seconds: number,
	use: (typeScript: TypeScriptHolder) => Promise<Result>
): Promise<Result> {
	const holder = new TypeScriptHolder(home, seconds);
	try {
		return await use(holder);
	} finally {
		await holder.close();
	}
}
