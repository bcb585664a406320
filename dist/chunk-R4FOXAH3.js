import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as r,b as e,d as p}from"./chunk-UXXUJL7F.js";import{c as u}from"./chunk-Q5PO56NK.js";function g(o){let t=n=>{o.write(p(`${r(n)}
`))};return{step:t,info:t,output(n,i){t(`${n}:`),o.write(p(`${e(i).join(`
`)}
`))}}}function l(o){let t=()=>{o.isTTY&&o.write("\r\x1B[K")},n=i=>{t(),o.write(`${i.join(`
`)}
`)};return{clear:t,step(i){t(),o.isTTY&&o.write(u(`${r(i)} \u2026`,(o.columns||80)-1))},info:i=>n([r(i)]),output:(i,d)=>n([r(`${i}:`),...e(d)])}}export{g as a,l as b};
