import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var a="__svelteGate",s=`globalThis.${a}`;function c(){let t={ran:new Set,absent:[],lacks:e=>{t.absent.push({kind:e,stack:new Error().stack??""})},data:new Proxy({},{get:(e,n)=>typeof n=="symbol"||n in e?Reflect.get(e,n):t.lacks("data"),ownKeys:()=>(t.lacks("data"),[])})};return t}var i=t=>/[\\/]svelte[\\/]src[\\/].*[\\/](context|runtime|lifecycle)\.js$/.test(t);function l(t){return!/^export function getContext\(/m.test(t)||!/^export function hasContext\(/m.test(t)?t:`${t}
{
	const [get, has, set, keys] = [getContext, hasContext, setContext, new WeakMap()];
	hasContext = (key) => has(key) || (${s}.lacks('context'), keys.set(${s}.absent.at(-1), key), false);
	setContext = (key, value) => {
		const last = ${s}.absent.findLast((each) => keys.get(each) === key);
		if (last) last.isSetLater = true;
		return set(key, value);
	};
	getContext = (key) => [get(key), hasContext(key)][0];
}`}function p(t,e){let n=/^([\w$]+)\[\$\.FILENAME\] =/m.exec(e)?.[1]?.replaceAll("$","\\$&"),r=n?new RegExp(`^(export default )?function ${n}\\(.*\\) \\{`,"m"):/= create_ssr_component\(\(.*=> \{$|^\tconstructor\(options\) \{$/m;return e.replace(r,o=>`${o} ${s}.ran.add(${JSON.stringify(t)});`)}export{a,s as b,c,i as d,l as e,p as f};
