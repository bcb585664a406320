import path from 'node:path';
import { digest } from '../base/hash.ts';
import { isFile } from '../base/paths.ts';
import { stampOf } from '../base/stamp.ts';
import { codeBlocks } from '../base/syntax/markdown.ts';
import { readText } from '../base/text.ts';
import { afterInstall } from '../build/incremental/previous-build.ts';
import type { PreviousBuild } from '../build/incremental/previous-build.ts';
import type { Release } from '../collect/api/release.ts';
import type { Outcome } from '../findings/finding.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import { isUnread, ownerOf } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import { inputScopeOf } from './key-parts.ts';
import type { CacheOptions, Lookup, ResultCache } from './result-cache.ts';

interface Remembered {
	pkg: GatedPackage;
	previous: PreviousBuild;
	/** Gone once one of its inputs has changed. */
	outcome?: Outcome;
	release: Release;
	/** The options under which it holds. */
	signature: string;
	/** The stamps of the lockfiles, which stand for the tools that made `previous`. */
	lockfiles: string;
	scope?: InputScope;
	read: Map<string, string>;
}

/** Stands in for the cache while watching, when the workspace is never clean. */
export class WatchMemory implements ResultCache {
	/** Whether any package has a build step that could write to the sources. */
	buildsMayWrite = false;
	private readonly packages = new Map<string, Remembered>();
	private readonly changedInputs = new Set<string>();

	lookUp(pkg: GatedPackage, options: CacheOptions): Promise<Lookup> {
		this.buildsMayWrite ||= !pkg.plan.known;
		const { typecheck, app, examples, size, sizeLimits } = options;
		const signature = digest([pkg.plan.steps, typecheck, app, examples, size, sizeLimits]);
		const known = this.packages.get(pkg.project.dir);
		const lockfiles = digest(lockfilePathsOf(pkg.project.dir, pkg.root).map(stampOf));
		if (known?.outcome && known.signature === signature)
			return Promise.resolve({
				state: 'hit',
				reason: 'nothing that the package reads has changed',
				outcome: known.outcome,
				release: known.release
			});
		return Promise.resolve({
			state: 'miss',
			reason: known ? 'the package has changed' : 'this is the first check',
			previous: known && (known.lockfiles === lockfiles ? known.previous : afterInstall(known.previous)),
			checkAgain: (changed) => changed.forEach((file) => this.changedInputs.add(file)),
			save: ({ outcome, release, previous, read, readAsExpected }) => {
				const scope = readAsExpected ? inputScopeOf(pkg, options) : undefined;
				this.packages.set(pkg.project.dir, {
					pkg,
					outcome,
					release,
					previous,
					signature,
					lockfiles,
					scope,
					read
				});
				return Promise.resolve();
			}
		});
	}

	/** The files that the builds read, whether or not git ignores them, each with its stamp at that time. */
	get filesRead(): Map<string, string> {
		return new Map([...this.packages.values()].flatMap(({ read }) => [...read]));
	}

	/** The inputs that were written during a check, since this was last asked. */
	takeChangedInputs(): string[] {
		const files = [...this.changedInputs];
		this.changedInputs.clear();
		return files;
	}

	/** Drops the results that changes to these files could alter. Settings apply to a remembered result as to a new one. */
	forget(files: string[]): void {
		for (const remembered of this.packages.values()) {
			const { scope, read } = remembered;
			const mayBeExample = (file: string): boolean => {
				const { name, root } = remembered.pkg;
				const isComponent = file.endsWith('.svelte') && remembered.outcome?.app !== undefined;
				if (!isComponent && !/(^|\/)readme\.md$/i.test(file)) return false;
				const text = isFile(path.join(root, file)) ? readText(path.join(root, file)) : undefined;
				const showedFinding = remembered.outcome?.findings.some(({ example }) => example === file);
				const code = isComponent
					? text
					: codeBlocks(text ?? '', 'svelte')
							.map((block) => block.code)
							.join();
				return showedFinding === true || (code?.includes(name) ?? true);
			};
			const isInput = (file: string): boolean =>
				read.has(file) ||
				mayBeExample(file) ||
				(!/(^|\/)svelte-gate\.json$/.test(file) &&
					(!scope || !(ownerOf(scope)(file) ?? isUnread(file, scope))));
			if (files.some(isInput)) delete remembered.outcome;
		}
	}
}
