import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var r=e=>({build:"whole",buildReason:e}),s=({build:e,buildReason:t})=>`${e==="partial"?"incremental":"full"} build: ${t}`;export{r as a,s as b};
