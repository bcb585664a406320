import path from 'node:path';
import type { Host } from '../../base/process/bundle.ts';
import { ActionsStore } from './actions-store.ts';
import { LocalStore, defaultCacheFolder } from './local-store.ts';
import type { Store } from './store.ts';

/** The store for this run. `cacheDir` is the option of that name. */
export function chooseStore(host: Host, cacheDir: string | undefined): Store {
	return host === 'action'
		? new ActionsStore()
		: new LocalStore(path.resolve(cacheDir ?? defaultCacheFolder()));
}
