import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var t=e=>({kind:e,diagnostics:[],imports:[],constructs:[],browserGlobals:[],helperCalls:[],effects:[],propDefaults:[],classApi:[]});export{t as a};
