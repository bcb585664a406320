import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var n=t=>({build:"whole",buildReason:t}),s=({build:t,buildReason:i})=>`built ${t==="partial"?"in part":"whole"}: ${i}`;export{n as a,s as b};
