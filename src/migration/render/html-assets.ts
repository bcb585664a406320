export const pageStyle = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 80rem; margin: 2rem auto; padding: 0 1rem; }
.done { background: #1a7f37; } .automatic { background: #0969da; } .review { background: #9a6700; } .manual { background: #cf222e; }
.bar { display: flex; height: 1.25rem; border-radius: 0.4rem; overflow: hidden; }
.badge { color: white; padding: 0.1rem 0.5rem; border-radius: 1rem; white-space: nowrap; }
.legend { display: flex; flex-wrap: wrap; gap: 0.5rem 1.5rem; padding: 0; list-style: none; }
summary, button { cursor: pointer; }
table { border-collapse: collapse; margin: 0.5rem 0; }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
#files { width: 100%; table-layout: fixed; }
#files th:nth-child(1) { width: 32%; } #files th:nth-child(2) { width: 6rem; } #files th:is(:nth-child(3), :nth-child(4)) { width: 3.5rem; }
input, select { font: inherit; padding: 0.3rem 0.5rem; } input { width: 22rem; max-width: 60%; }
button { font: inherit; color: LinkText; background: none; border: 0; padding: 0; text-align: left; }
small, output { color: GrayText; }
.uses { columns: 2; column-gap: 2.5rem; margin-top: 0; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; } .sides section { min-width: 0; } h3 { margin: 0; }
pre { overflow: auto; max-height: 32rem; padding: 0.5rem 0; background: #8881; font-size: 0.8rem; tab-size: 2; counter-reset: line; }
pre span { display: block; } pre .legacy { background: #d4a72c44; }
pre span::before { counter-increment: line; content: counter(line); display: inline-block; width: 3em; margin-right: 1em; text-align: right; color: GrayText; }
`;

export const pageScript = `
const [search, status, count] = ['input', 'select', 'output'].map((tag) => document.querySelector(tag));
const files = [...document.querySelectorAll('#files > tbody')];
function filter() {
	const words = search.value.toLowerCase().split(/\\s+/);
	for (const file of files) {
		file.hidden = (status.value && file.dataset.status !== status.value) || !words.every((word) => file.dataset.words.includes(word));
	}
	count.textContent = files.filter((file) => !file.hidden).length + ' of ' + files.length + ' files';
}
addEventListener('input', filter);
addEventListener('click', ({ target }) => {
	if (!target.matches('#files button')) return;
	const file = target.closest('tbody');
	if (file.rows[1]) file.rows[1].remove();
	else file.append(file.querySelector('template').content.cloneNode(true));
	target.ariaExpanded = file.rows.length > 1;
});
filter();
`;
