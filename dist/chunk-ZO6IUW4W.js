import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var a=e=>({ok:!0,value:e}),l=e=>({ok:!1,reason:e});export{a,l as b};
