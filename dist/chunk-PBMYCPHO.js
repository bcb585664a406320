import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var t=(e,n)=>e.endsWith(".svelte.d.ts")&&/^((SvelteComponent(Typed)?|Typings|Key)$|__sveltets_)/.test(n);export{t as a};
