// `pack-dir`: a tarball is made while the checked files are in place, and written once the whole run has passed.
import path from 'node:path';
import { GateError, explain } from '../base/errors.ts';
import { contains, relativePath, writeFile } from '../base/paths.ts';
import { dependencyFields, parseLooseManifest } from '../project/manifest.ts';
import type { Manifest } from '../project/manifest.ts';
import type { Tarball, TarballContents } from '../project/packing/contents.ts';
import { assembleReport } from '../report/report.ts';
import type { Report, Section } from '../report/report.ts';
import type { Context } from './context.ts';
import type { PackageCheck } from './package-check.ts';

/** A section of the report, with the tarball that is wanted of it. */
export interface PackedSection extends Section {
	packDir?: string;
	/** Absent if the package could not be built. */
	tarball?: Tarball;
}

/** Called before `postpack`, which may undo what was checked. */
export async function makeTarball(
	{ packDir, member }: PackageCheck,
	contents: TarballContents | undefined
): Promise<Tarball | undefined> {
	if (!packDir || !contents) return undefined;
	const { archive } = await import('../build/pack/archive.ts');
	return { manifest: parseLooseManifest(contents.manifest), bytes: archive(member.dir, contents) };
}

/** The report, once the tarballs are written. If any of them cannot be published, none is written. */
export function writeTarballs(sections: PackedSection[], { cwd, selection, log }: Context): Report {
	const report = assembleReport(sections);
	if (report.status !== 'pass') return report;

	const wanted = new Map<string, { section: Section; bytes: Buffer }>();
	const attempt = (section: Section, work: () => void): void => {
		try {
			work();
		} catch (error) {
			section.failure = `The tarball was not written. ${explain(error)}`;
		}
	};
	for (const section of sections) {
		const { packDir, tarball } = section;
		if (!packDir) continue;
		attempt(section, () => {
			if (!tarball) throw new GateError('The package could not be built.');
			const file = path.resolve(cwd, packDir, fileNameOf(tarball.manifest));
			if (wanted.has(file)) throw new GateError(`Another package would be written to ${file} too.`);
			requireResolvedRanges(tarball.manifest);
			wanted.set(file, { section, bytes: tarball.bytes });
		});
	}
	if (sections.some(({ failure }) => failure)) return assembleReport(sections);

	for (const [file, { section, bytes }] of wanted)
		attempt(section, () => {
			writeFile(file, bytes);
			const tarball = contains(selection.root, file) ? relativePath(selection.root, file) : file;
			section.summary!.tarball = tarball;
			log.info(`${section.summary!.name}: wrote ${tarball}`);
		});
	return assembleReport(sections);
}

/** As `npm pack` names it. */
function fileNameOf({ name, version }: Manifest): string {
	if (!name || !version) throw new GateError(`package.json has no ${name ? 'version' : 'name'}.`);
	return `${name.replace(/^@/, '')}-${version}.tgz`.replace(/[\\/]/g, '-');
}

function requireResolvedRanges(manifest: Manifest): void {
	for (const field of dependencyFields)
		for (const [name, range] of Object.entries(manifest[field] ?? {}))
			if (/^(workspace|catalog):/.test(range))
				throw new GateError(
					`\`${name}\` in ${field} would be published as \`${range}\`, which no registry resolves. Write a version range.`
				);
}
