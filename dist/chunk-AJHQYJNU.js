import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as r,d as n}from"./chunk-KZ4D23Y3.js";var c=(t,i,e)=>n({...r(`a/${t}`,`b/${t}`,i,e,void 0,void 0,{context:3}),isGit:!0});export{c as a};
