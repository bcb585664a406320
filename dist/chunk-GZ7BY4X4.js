import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var e="svelte-gate-import:",r="NEEDS_BUNDLER";export{e as a,r as b};
