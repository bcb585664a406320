import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var p={"&":"&amp;","<":"&lt;",">":"&gt;","|":"&#124;","\\":"&#92;","`":"&#96;"};function s(n){return n.replace(/[&<>|\\`*[\]~$]|(?<![a-z\d])_|_(?![a-z\d])/gi,t=>p[t]??`\\${t}`).replace(/\r\n?|\n/g,"<br>")}var g=n=>n.replace(/@(?=\w)|(?<!&)#(?=\d)|:(?=[\w+\\-]+:)|\bGH-(?=\d)/g,"$&&#8288;"),c=n=>`<code>${g(s(n))}</code>`,d=n=>`\`${n}\``;function u(n,t=c){return n.split(/`([^`\n]+)`/).map((r,e)=>e%2?t(r):g(s(r))).join("")}var i=(...n)=>`| ${n.join(" | ")} |`,a=(...n)=>[i(...n),i(...n.map(()=>"---"))];
function l(n,t,r){let e=c(t?`${n}:${t}`:n);if(!r)return e;let o=n.split("/").map(encodeURIComponent).join("/").replaceAll("(","%28").replaceAll(")","%29");return`[${e}](${r}/${o}${t?`#L${t}`:""})`}function $(n,t){let r=0,e=n.findIndex(o=>(r+=Buffer.byteLength(o)+1)>t);return e<0?n:n.slice(0,e)}var f={jobSummary:1e6,body:65e3},m=n=>`${n.filter(t=>t.length).map(t=>t.join(`
`)).join(`

`)}
`;export{c as a,d as b,u as c,i as d,a as e,l as f,$ as g,f as h,m as i};
