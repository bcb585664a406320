// Finds the packed files that hold credentials. Only a file's name and kind leave here, never its text.
import { isUtf8 } from 'node:buffer';
import { createPrivateKey } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { isStylesheet, kindOf } from '../../base/file-kinds.ts';

/** A packed file that holds credentials. */
export interface Secret {
	file: string;
	kind: 'env' | 'private-key' | 'registry-token';
}

const largestKeyFile = 256 * 1024;
const template = /(^|[._-])(examples?|samples?|templates?|tmpl|tpl|dist|defaults?|schema)($|[._-])/i;
const encrypted = /\.(vault|enc|encrypted|gpg|age)$/i;
/** Documents quote sample keys, and a package may have thousands of images. */
const notSearched = /\.(mdx?|svx|html|map|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf)$/i;

const keyHeader = /^\s*(-----BEGIN [A-Z\d ]*PRIVATE KEY( BLOCK)?-----|PuTTY-User-Key-File-\d)/;
/** With enough of a body to be no placeholder. */
const keyBlock = /-----BEGIN [A-Z\d ]*PRIVATE KEY( BLOCK)?-----\s+([\w-]+: .*\s+)*[A-Za-z\d+/]{60}/;
/** The object identifier of an encrypted key in a PKCS #12 file. A store of certificates lacks it. */
const pkcs12KeyBag = Buffer.from('2a864886f70d010c0a0102', 'hex');
/** A value that is written out, and not taken from a `${VARIABLE}`. */
const registryToken =
	/^[^#;\n]*(_authToken|_auth|_password|npmAuthToken|npmAuthIdent)"?[ \t]*[=: ][ \t]*["']?[\w+/]/m;

export function findSecrets(dir: string, packed: string[]): Secret[] {
	return packed.flatMap((file) => {
		const kind = secretIn(path.join(dir, file));
		return kind ? [{ file, kind }] : [];
	});
}

function secretIn(file: string): Secret['kind'] | undefined {
	const name = path.basename(file);
	if (kindOf(name) || isStylesheet(name) || notSearched.test(name)) return undefined;
	const isTemplate = template.test(name);
	if (/^\.env($|\.)/i.test(name)) return isTemplate || encrypted.test(name) ? undefined : 'env';
	if (fs.statSync(file).size > largestKeyFile) return undefined;

	const bytes = fs.readFileSync(file);
	if (!isUtf8(bytes)) return isBinaryKey(name, bytes) ? 'private-key' : undefined;
	// JSON, as in a service account's file, has its line breaks escaped.
	const text = bytes.toString('utf8').replace(/\\[rn]/g, '\n');
	if (keyBlock.test(text) || (!isTemplate && keyHeader.test(text))) return 'private-key';
	if (/\.env$/i.test(name) && !isTemplate && /^(export )?\w+=\S/m.test(text)) return 'env';
	return /^\.(npmrc|yarnrc(\.yml)?)$/.test(name) && registryToken.test(text) ? 'registry-token' : undefined;
}

function isBinaryKey(name: string, bytes: Buffer): boolean {
	if (/\.(p12|pfx)$/i.test(name)) return bytes.includes(pkcs12KeyBag);
	if (!/\.(der|key|pk?8)$/i.test(name)) return false;
	return (['pkcs8', 'pkcs1', 'sec1'] as const).some((type) => {
		try {
			return createPrivateKey({ key: bytes, format: 'der', type }).type === 'private';
		} catch (error) {
			// Any other refusal means that it is not a private key of this type.
			return codeOf(error) === 'ERR_MISSING_PASSPHRASE';
		}
	});
}
