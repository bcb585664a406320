import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as e}from"./chunk-FNMDK6SW.js";import n from"node:path";var s=(t,{source:a,stamp:r})=>e(n.resolve(t,a))===r;export{s as a};
