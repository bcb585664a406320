import type { Result } from '../../base/result.ts';
import type { BuildMode, EmitRecord } from './previous-build.ts';

/** The messages between `PackagerProcess` and `entries/packager.ts`. */
export interface PackagerProtocol {
	start: {
		/** The project's svelte-package, and its arguments. */
		bin: string;
		args: string[];
		/** An earlier build with which to warm TypeScript up while it waits, and a folder for the unused output. */
		warmUp?: { earlier: EmitRecord; folder: string };
	};
	request: {
		/** The build to start from. */
		earlier: Result<EmitRecord>;
		/** Files that count as read, whether or not TypeScript reads them. */
		settings: string[];
	};
	/** The build mode is sent as soon as it is known. */
	reply: { buildMode?: BuildMode; emitRecord?: EmitRecord };
}
