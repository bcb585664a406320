import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{createHash as s}from"node:crypto";function i(t){return s("sha256").update(t).digest("hex")}function y(t){return i(JSON.stringify(t,(c,n)=>n&&typeof n=="object"&&!Array.isArray(n)?Object.fromEntries(Object.entries(n).sort(([r],[e])=>r<e?-1:1)):n)).slice(0,24)}export{i as a,y as b};
