import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var r=({emitRecord:e})=>({analysis:new Map,emitRecord:e}),s=e=>({build:"whole",buildReason:e}),i=({build:e,buildReason:t})=>`${e==="partial"?"incremental":"full"} build: ${t}`;export{r as a,s as b,i as c};
