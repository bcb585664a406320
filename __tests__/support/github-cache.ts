// The Actions cache service: version 2, and version 1 as Enterprise Server has it.
export function cacheService(url) {
	const entries = [];
	const blobUrl = (entry) => `${url}/account/container/${entries.indexOf(entry)}?sig=${'s'.repeat(40)}`;
	const reserve = ({ key, version }) => {
		if (entries.some((entry) => entry.key === key && entry.version === version)) return undefined;
		entries.push({ key, version, bytes: Buffer.alloc(0), complete: false });
		return entries.at(-1);
	};
	const find = (keys, version) => {
		const candidates = entries.filter((entry) => entry.complete && entry.version === version).reverse();
		return keys
			.map(
				(key) =>
					candidates.find((entry) => entry.key === key) ??
					candidates.find((entry) => entry.key.startsWith(key))
			)
			.find(Boolean);
	};

	const routes = [
		[
			/^POST \/twirp\/.*\/GetCacheEntryDownloadURL$/,
			({ body }) => {
				const entry = find([body.key, ...(body.restore_keys ?? [])], body.version);
				return [
					200,
					entry ? { ok: true, signed_download_url: blobUrl(entry), matched_key: entry.key } : { ok: false }
				];
			}
		],
		[
			/^POST \/twirp\/.*\/CreateCacheEntry$/,
			({ body }) => {
				const entry = reserve(body);
				return entry
					? [200, { ok: true, signed_upload_url: blobUrl(entry) }]
					: [409, { code: 'already_exists', msg: 'The key is taken' }];
			}
		],
		[
			/^POST \/twirp\/.*\/FinalizeCacheEntryUpload$/,
			({ body }) => {
				const entry = entries.find(({ key, version }) => key === body.key && version === body.version);
				entry.complete = entry.bytes.length === Number(body.size_bytes);
				return [200, { ok: entry.complete, entry_id: String(entries.indexOf(entry) + 1) }];
			}
		],
		[
			/^PUT \/account\/container\/(\d+)$/,
			({ bytes }, id) => {
				entries[id].bytes = bytes;
				return [201];
			}
		],
		[/^GET \/account\/container\/(\d+)$/, (_request, id) => [200, entries[id].bytes]],

		[
			/^GET \/_apis\/artifactcache\/cache$/,
			({ query }) => {
				const entry = find(query.keys.split(','), query.version);
				return entry ? [200, { cacheKey: entry.key, archiveLocation: blobUrl(entry) }] : [204];
			}
		],
		[
			/^POST \/_apis\/artifactcache\/caches$/,
			({ body }) =>
				reserve(body) ? [201, { cacheId: entries.length }] : [409, { message: 'The key is taken' }]
		],
		[
			/^PATCH \/_apis\/artifactcache\/caches\/(\d+)$/,
			({ bytes }, id) => {
				entries[id - 1].bytes = Buffer.concat([entries[id - 1].bytes, bytes]);
				return [204];
			}
		],
		[
			/^POST \/_apis\/artifactcache\/caches\/(\d+)$/,
			({ body }, id) => {
				entries[id - 1].complete = entries[id - 1].bytes.length === body.size;
				return [204];
			}
		]
	];
	return { routes, entries };
}
