import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var e="24.43.1";export{e as a};
