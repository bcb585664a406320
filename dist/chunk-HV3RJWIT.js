import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var r=/(?<=(?:\b(?:from|import|require)[\s(]*|<reference \w+=)['"])[^'"\n]+(?=['"])/g,s=e=>e.match(r)??[],t=(e,i)=>e.replace(r,i);export{s as a,t as b};
