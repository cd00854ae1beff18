// The page that runs queries and updates.
import {Editor} from "./editor.js";
import {byId, element, linkTo, reporting, request, showMessages, table, urlOf} from "./page.js";
import {termNode} from "./terms.js";

const PAGE_ROWS = 50;
// So many are fetched at a time. Beyond them the query runs again.
const WINDOW_ROWS = 2000;
const EXAMPLES = {
  sparql: "SELECT ?s ?p ?o\nWHERE { ?s ?p ?o }\nLIMIT 100",
  rql: "select C, count(C) from Class{C}",
  rdql: "SELECT ?s ?type\nWHERE (?s rdf:type ?type)",
};
const PROLOGUE = /^(\s|#.*|(PREFIX[^<]*|BASE\s*)<[^>]*>)*/i;
const UPDATE = /^(insert|delete|replace|load|clear|create|drop|copy|move|add|with)\b(?![{.])/i;

const language = byId("language");
const editor = new Editor(byId("text"), () => run());
let current = {schema: null, running: null, result: null, onChange: null};

const link = () => linkTo({language: language.value, query: editor.text});
const formOf = text => text.replace(PROLOGUE, "");

// The manual's examples are SQL, and in three languages.
function adviceOn(text) {
  if (/\bfrom\s+(sparql|rql|rdql)\w*\s*\(/i.test(text)) return "\nWrite the query alone, without the SQL.";
  const isRql = /^\s*select\s[^?{]*\bfrom\s/i.test(text) && !text.includes("?");
  return isRql && language.value !== "rql" ? "\nThis looks like RQL. Choose that language." : "";
}

async function* linesOf(response) {
  const reader = response.body.pipeThrough(new window.TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    yield* lines;
  }
}

async function fetchWindow(result, first, signal) {
  const body = new URLSearchParams({query: result.text, format: result.isGraph ? "ntriples" : "tsv"});
  const response = await request(result.url, {method: "POST", body, signal});
  let headings = result.isGraph ? ["subject", "predicate", "object"] : null;
  const rows = [];
  let count = 0;
  for await (const line of linesOf(response)) {
    if (!headings) {
      headings = line.split("\t");
    } else if (count++ >= first) {
      if (rows.length === WINDOW_ROWS) return {...result, headings, first, rows, isLast: false};
      rows.push(result.isGraph ? line.match(/^(\S+) (\S+) (.*) \.$/).slice(1) : line.split("\t"));
    }
  }
  return {...result, headings, first, rows, isLast: true};
}

function showRows(start) {
  const {result} = current;
  const rows = result.rows.slice(start - result.first, start - result.first + PAGE_ROWS);
  const known = result.first + result.rows.length;
  result.start = start;
  byId("results").replaceChildren(table(result.headings, rows.map(row => row.map(termNode))));
  byId("status").textContent = rows.length === 0 ? "No rows."
    : `Rows ${start + 1} to ${start + rows.length} of ${result.isLast ? "" : "more than "}${known}.`;
  byId("previous").disabled = start === 0;
  byId("next").disabled = result.isLast && start + PAGE_ROWS >= known;
  const formats = result.isGraph ? ["turtle", "ntriples", "rdfxml", "jsonld"] : ["csv", "tsv", "json", "xml"];
  byId("downloads").replaceChildren("Download:", ...formats.map(format => element("a", {
    href: `${result.url}?${new URLSearchParams({query: result.text, format})}`, download: `result.${format}`,
  }, format)));
  byId("pager").hidden = false;
}

// Runs one request at a time. Ending it cancels its query.
const exclusively = action => reporting(async (...parameters) => {
  if (current.running) current.running.abort();
  const running = current.running = new AbortController();
  byId("status").textContent = "Running…";
  byId("cancel").disabled = false;
  try {
    await action(running.signal, ...parameters);
  } catch (error) {
    if (current.running !== running) return;
    clear(error.name === "AbortError" ? "Cancelled." : "");
    if (error.position) editor.markFault(error.position);
    if (error.message.includes("syntax error")) error.message += adviceOn(editor.text);
    throw error;
  } finally {
    running.abort();
    byId("cancel").disabled = current.running === running;
  }
});

function clear(status) {
  byId("status").textContent = status;
  byId("results").replaceChildren();
  byId("pager").hidden = true;
}

const run = exclusively(async signal => {
  const {text} = editor;
  const url = urlOf(language.value);
  history.replaceState(null, "", link());
  showMessages("");
  if (UPDATE.test(formOf(text))) {
    const body = new URLSearchParams({update: text});
    const {added, removed} = await (await request(url, {method: "POST", body, signal})).json();
    clear(`Added ${added} and removed ${removed} triples.`);
    return current.onChange();
  }
  const isGraph = language.value === "sparql" && /^(construct|describe)/i.test(formOf(text));
  current.result = await fetchWindow({text, url, isGraph}, 0, signal);
  return showRows(0);
});

const turnPage = exclusively(async (signal, step) => {
  const start = current.result.start + step * PAGE_ROWS;
  const first = start - start % WINDOW_ROWS;
  if (first !== current.result.first) {
    Object.assign(current.result, await fetchWindow(current.result, first, signal));
  }
  showRows(start);
});

const explain = exclusively(async signal => {
  const url = urlOf("explain", {language: language.value});
  const {sql, plan} = await (await request(url, {method: "POST", body: editor.text, signal})).json();
  clear("");
  byId("results").append(element("h2", {}, "SQL"), element("pre", {tabindex: 0}, sql),
    element("h2", {}, "Plan"), element("pre", {tabindex: 0}, plan));
});

byId("run").addEventListener("click", () => run());
byId("cancel").addEventListener("click", () => current.running.abort());
byId("explain").addEventListener("click", () => explain());
byId("previous").addEventListener("click", () => turnPage(-1));
byId("next").addEventListener("click", () => turnPage(1));
byId("text").addEventListener("input", () => byId("share").setAttribute("href", link()));
language.addEventListener("change", () => {
  const isExample = Object.values(EXAMPLES).includes(editor.text);
  editor.show(isExample ? EXAMPLES[language.value] : editor.text, language.value, current.schema);
  byId("share").setAttribute("href", link());
});

// A link runs its query, and only shows its update.
export function showQuery(state, schema, onChange) {
  current = {...current, schema, onChange};
  if (Object.keys(EXAMPLES).includes(state.language)) language.value = state.language;
  editor.show(state.query || editor.text || EXAMPLES[language.value], language.value, schema);
  byId("share").setAttribute("href", link());
  const {result} = current;
  const isShown = result && result.text === state.query && result.url === urlOf(language.value);
  if (state.query && !isShown && !UPDATE.test(formOf(state.query))) run();
}
