import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function i(e){let{name:r="Error",code:t,message:n=String(e),stack:o=""}=Object(e);return{name:r,code:t,message:n,stack:o}}var s="svelte-gate-import:",p="NEEDS_BUNDLER";export{i as a,s as b,p as c};
