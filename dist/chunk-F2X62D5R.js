import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as n,c as e,d as u}from"./chunk-KZ4D23Y3.js";var i=t=>n(t).flatMap(({hunks:r})=>r),o=(t,r,c)=>u({...e(`a/${t}`,`b/${t}`,r,c,void 0,void 0,{context:3}),isGit:!0});export{i as a,o as b};
