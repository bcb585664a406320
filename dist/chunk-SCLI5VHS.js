import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as g,h as P}from"./chunk-LWQYOCCC.js";import{h as m}from"./chunk-A6F2V57T.js";import{f as c,g as d,i as l}from"./chunk-GH6SVNMN.js";import{e as f}from"./chunk-7UOX7O4N.js";import{a as u}from"./chunk-DGEFSXWM.js";import j from"node:fs";import S from"node:os";import i from"node:path";import{pathToFileURL as x}from"node:url";var y=e=>d([".pnp.cjs"],e);function h(e){let n=P(),t=Object.keys(n).find(r=>r.toUpperCase()==="PATH")??"PATH",o=c(e).map(r=>i.join(r,"node_modules",".bin"));n[t]=[...o,n[t],i.dirname(process.execPath)].filter(Boolean).join(i.delimiter),n.COREPACK_ENABLE_NETWORK??="0";for(let r of v(e))n[r]??="not-set-by-svelte-gate";let s=y(e);if(s){let r=i.join(i.dirname(s),".pnp.loader.mjs"),a=l(r)?`--experimental-loader ${x(r).href} --no-warnings`:"",p=/[\s"\\]/.test(s)?JSON.stringify(s):s;n.NODE_OPTIONS=`${n.
NODE_OPTIONS??""} --require ${p} ${a}`.trim()}return n}function v(e){return[...c(e),S.homedir()].map(n=>i.join(n,".yarnrc.yml")).filter(l).flatMap(n=>[...m(n).matchAll(/\$\{(\w+)}/g)].map(([,t])=>t))}async function _(e,n){let t=y(e)?await b(e,n):E(e,n);return new Map(t.map(([o,s,r])=>{let{version:a="0.0.0",exports:p,bin:O,peerDependencies:w,peerDependenciesMeta:N}=JSON.parse(r);return[o,{dir:s,version:a,exports:p,bin:O,peerDependencies:w,peerDependenciesMeta:N}]}))}function E(e,n){return n.flatMap(
t=>{let o=d([i.join("node_modules",t,"package.json")],e);return o?[[t,j.realpathSync(i.dirname(o)),m(o)]]:[]})}async function b(e,n){let t=`
		const api = require('module').findPnpApi(process.cwd() + '/');
		const own = api?.getPackageInformation(api.findPackageLocator(process.cwd() + '/')).packageDependencies;
		const found = JSON.parse(fs.readFileSync(0, 'utf8')).filter((name) => own?.get(name)).flatMap((name) => {
			const folder = api.resolveToUnqualified(name, process.cwd() + '/');
			const file = require('path').join(folder, 'package.json');
			return fs.existsSync(file) ? [[name, folder, fs.readFileSync(file, 'utf8')]] : [];
		});
		console.log(JSON.stringify(found));`,o=h(e),{status:s,output:r}=await g([process.execPath,"-e",t],{cwd:e,env:o,seconds:60,input:Promise.resolve(JSON.stringify(n))});if(s!==0)throw new u(`Yarn's .pnp.cjs could not be read. Run \`yarn install\`.
${f(r,10)}`);return JSON.parse(f(r,1))}export{y as a,h as b,_ as c};
