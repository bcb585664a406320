import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as c,b as l,d}from"./chunk-GXHP2PHC.js";import{c as p}from"./chunk-Q5PO56NK.js";var g=500,u=1e4;function a(o,r){let n={text:"",since:0},i,t=()=>r(c(n.text),` (${Math.floor((Date.now()-n.since)/1e3)} s)`);return{start(e){n={text:e,since:Date.now()},i??=setInterval(t,o).unref()},stop(){clearInterval(i),i=void 0}}}function m(o){let r=t=>{o.write(d(`${c(t)}
`))},n=a(u,(t,e)=>r(t+e)),i=t=>{n.stop(),r(t)};return{clear:n.stop,step(t){i(t),n.start(t)},info:i,output(t,e){i(`${t}:`),o.write(d(`${l(e).join(`
`)}
`))}}}function w(o){let r="\r\x1B[K",n=o.isTTY?a(g,(e,s)=>o.write(r+p(e,Math.max((o.columns||80)-s.length-1,1))+s)):a(u,(e,s)=>o.write(`${e}${s}
`)),i=()=>{n.stop(),o.isTTY&&o.write(r)},t=e=>{i(),o.write(`${e.join(`
`)}
`)};return{clear:i,step:n.start,info:e=>t([c(e)]),output:(e,s)=>t([c(`${e}:`),...l(s)])}}export{m as a,w as b};
