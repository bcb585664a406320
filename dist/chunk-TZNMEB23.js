import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{e as g}from"./chunk-FNN4N6TT.js";import{e as m}from"./chunk-OKC4JSYL.js";import{b as y,d as P,e as w}from"./chunk-5DOR6WRA.js";import{e as l}from"./chunk-Q5PO56NK.js";import{h as c,i as d,k as f}from"./chunk-JNKCJYQF.js";import{a as u}from"./chunk-6HHGO55J.js";import S from"node:fs";import v from"node:os";import i from"node:path";import{pathToFileURL as E}from"node:url";var O=e=>d([".pnp.cjs"],e);function M(e){let n=P(),r=Object.keys(n).find(t=>t.toUpperCase()==="PATH")??"PATH",o=c(e).map(t=>i.join(t,"node_modules",".bin"));n[r]=[...o,n[r],i.dirname(process.execPath)].filter(Boolean).join(i.delimiter),n.COREPACK_ENABLE_NETWORK??="0";for(let t of b(e))n[t]??="not-set-by-svelte-gate";let s=O(e);if(s){let t=i.join(i.dirname(s),".pnp.loader.mjs"),a=f(t)?`--experimental-loader ${E(t).href} --no-warnings`:"",p=/[\s"\\]/.test(s)?JSON.stringify(s):s;n.NODE_OPTIONS=`${n.
NODE_OPTIONS??""} --require ${p} ${a}`.trim()}return n}function b(e){return[...c(e),v.homedir()].map(n=>i.join(n,".yarnrc.yml")).filter(f).flatMap(n=>[...m(n).matchAll(/\$\{(\w+)}/g)].map(([,r])=>r))}async function C(e,n){let r=O(e)?await T(e,n):F(e,n);return new Map(r.map(([o,s,t])=>{let a=g(t),{version:p="0.0.0",exports:j,bin:N,peerDependencies:h,peerDependenciesMeta:x}=a;return[o,{dir:s,version:p,exports:j,bin:N,peerDependencies:h,peerDependenciesMeta:x}]}))}function F(e,n){return n.flatMap(r=>{
let o=d([i.join("node_modules",r,"package.json")],e);return o?[[r,S.realpathSync(i.dirname(o)),m(o)]]:[]})}async function T(e,n){let r=`
		const api = require('module').findPnpApi(process.cwd() + '/');
		const own = api?.getPackageInformation(api.findPackageLocator(process.cwd() + '/')).packageDependencies;
		const found = JSON.parse(fs.readFileSync(0, 'utf8')).filter((name) => own?.get(name)).flatMap((name) => {
			const folder = api.resolveToUnqualified(name, process.cwd() + '/');
			const file = require('path').join(folder, 'package.json');
			return fs.existsSync(file) ? [[name, folder, fs.readFileSync(file, 'utf8')]] : [];
		});
		console.log(JSON.stringify(found));`,o=w(M(e)),{status:s,output:t}=await y([process.execPath,"-e",r],{cwd:e,env:o,seconds:60,input:JSON.stringify(n)});if(s!==0)throw new u(`Yarn's .pnp.cjs could not be read. Run \`yarn install\`.
${l(t,10)}`);return JSON.parse(l(t,1))}export{O as a,M as b,C as c};
