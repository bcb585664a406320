import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as c}from"./chunk-NAONBKGV.js";function o(t,e){let n=new c(t);for(let{start:r,end:i,text:p}of e)r===i?n.appendLeft(r,p):n.update(r,i,p);return n}var a=(t,e)=>o(t,e).toString();export{o as a,a as b};
