// Every rule, by family. `npm run new-rule` adds a line here. Ids are public and never change.
export { default as exportsMissing } from './exports/exports-missing.ts';
export { default as exportsSvelteCondition } from './exports/exports-svelte-condition.ts';
export { default as exportsDefaultCondition } from './exports/exports-default-condition.ts';
export { default as exportsTargetMissing } from './exports/exports-target-missing.ts';
export { default as exportsTargetUnpacked } from './exports/exports-target-unpacked.ts';
export { default as svelteFieldNoRoot } from './exports/svelte-field-no-root.ts';
export { default as svelteFieldMismatch } from './exports/svelte-field-mismatch.ts';
export { default as publint } from './exports/publint.ts';

export { default as svelteUndeclared } from './dependencies/svelte-undeclared.ts';
export { default as svelteNotPeer } from './dependencies/svelte-not-peer.ts';
export { default as kitUndeclared } from './dependencies/kit-undeclared.ts';
export { default as kitEnvironmentOnly } from './dependencies/kit-environment-only.ts';
export { default as importUndeclared } from './dependencies/import-undeclared.ts';
export { default as optionalPeerRequired } from './dependencies/optional-peer-required.ts';
export { default as dependencyLocal } from './dependencies/dependency-local.ts';
export { default as installScriptDevTool } from './dependencies/install-script-dev-tool.ts';

export { default as filesPattern } from './packing/files-pattern.ts';
export { default as filesNegation } from './packing/files-negation.ts';
export { default as secretPacked } from './packing/secret-packed.ts';
export { default as testsPacked } from './packing/tests-packed.ts';
export { default as filesUnreached } from './packing/files-unreached.ts';
export { default as lfsPointer } from './packing/lfs-pointer.ts';
export { default as fileCaseCollision } from './packing/file-case-collision.ts';
export { default as sourceMapIncomplete } from './packing/source-map-incomplete.ts';

export { default as importMissing } from './imports/import-missing.ts';
export { default as importNameMissing } from './imports/import-name-missing.ts';
export { default as importUnpacked } from './imports/import-unpacked.ts';
export { default as importOutside } from './imports/import-outside.ts';
export { default as importCase } from './imports/import-case.ts';
export { default as importSpecifier } from './imports/import-specifier.ts';
export { default as importAlias } from './imports/import-alias.ts';
export { default as importSvelteInternal } from './imports/import-svelte-internal.ts';

export { default as importMetaEnv } from './bundlers/import-meta-env.ts';
export { default as importWorkerQuery } from './bundlers/import-worker-query.ts';
export { default as importSvelteCompiler } from './bundlers/import-svelte-compiler.ts';
export { default as processEnv } from './bundlers/process-env.ts';
export { default as importComputed } from './bundlers/import-computed.ts';
export { default as sideEffectsDropCss } from './bundlers/side-effects-drop-css.ts';
export { default as sideEffectsDropScript } from './bundlers/side-effects-drop-script.ts';
export { default as sideEffectsUndeclared } from './bundlers/side-effects-undeclared.ts';
export { default as svelteBundled } from './bundlers/svelte-bundled.ts';

export { default as fileEncoding } from './code/file-encoding.ts';
export { default as compileError } from './code/compile-error.ts';
export { default as compileWarning } from './code/compile-warning.ts';
export { default as componentNotImported } from './code/component-not-imported.ts';
export { default as runesInPlainModule } from './code/runes-in-plain-module.ts';
export { default as runesModuleTypescript } from './code/runes-module-typescript.ts';
export { default as awaitNeedsFlag } from './code/await-needs-flag.ts';
export { default as effectOrphan } from './code/effect-orphan.ts';

export { default as peerRangeTooLow } from './versions/peer-range-too-low.ts';
export { default as peerRangeTooNarrow } from './versions/peer-range-too-narrow.ts';
export { default as compileErrorSvelte5 } from './versions/compile-error-svelte-5.ts';
export { default as svelteExportRemoved } from './versions/svelte-export-removed.ts';
export { default as classComponentApi } from './versions/class-component-api.ts';
export { default as legacyComponents } from './versions/legacy-components.ts';
export { default as kitRangeTooLow } from './versions/kit-range-too-low.ts';
export { default as kitExportRemoved } from './versions/kit-export-removed.ts';

export { default as styleLanguage } from './styles/style-language.ts';
export { default as styleTailwind } from './styles/style-tailwind.ts';
export { default as styleGlobal } from './styles/style-global.ts';
export { default as styleImportUndeclared } from './styles/style-import-undeclared.ts';
export { default as styleUrlFromRoot } from './styles/style-url-from-root.ts';
export { default as styleUnminifiable } from './styles/style-unminifiable.ts';

export { default as ssrImportThrows } from './server/ssr-import-throws.ts';
export { default as ssrRenderThrows } from './server/ssr-render-throws.ts';
export { default as ssrCommonjsImport } from './server/ssr-commonjs-import.ts';
export { default as ssrBrowserGlobal } from './server/ssr-browser-global.ts';
export { default as serverFileUnguarded } from './server/server-file-unguarded.ts';

export { default as appBuildFailed } from './app/app-build-failed.ts';
export { default as htmlNestingInvalid } from './app/html-nesting-invalid.ts';
export { default as hydrationMismatch } from './app/hydration-mismatch.ts';
export { default as browserThrows } from './app/browser-throws.ts';
export { default as assetNotFound } from './app/asset-not-found.ts';
export { default as readmeImportMissing } from './app/readme-import-missing.ts';

export { default as typesMissing } from './types/types-missing.ts';
export { default as typesUnreachable } from './types/types-unreachable.ts';
export { default as typesUnresolved } from './types/types-unresolved.ts';
export { default as typesAbsent } from './types/types-absent.ts';
export { default as typesBroken } from './types/types-broken.ts';
export { default as typesNodenext } from './types/types-nodenext.ts';
export { default as typesMismatch } from './types/types-mismatch.ts';
export { default as typecheck } from './types/typecheck.ts';

export { default as sizeOverLimit } from './size/size-over-limit.ts';
export { default as sizeLimitUnmatched } from './size/size-limit-unmatched.ts';

export { default as apiBreak } from './changes/api-break.ts';
export { default as apiUntypedChange } from './changes/api-untyped-change.ts';
export { default as legacySyntaxAdded } from './changes/legacy-syntax-added.ts';

export { default as workspaceDirty } from './repository/workspace-dirty.ts';
export { default as buildFailed } from './repository/build-failed.ts';
export { default as buildMutatesSource } from './repository/build-mutates-source.ts';
export { default as buildMovesHead } from './repository/build-moves-head.ts';
export { default as ignoreUnused } from './repository/ignore-unused.ts';
