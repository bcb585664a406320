import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var n=(e,t)=>e.endsWith(".svelte.d.ts")&&/^((SvelteComponent(Typed)?|Typings|Key)$|__sveltets_)/.test(t);export{n as a};
