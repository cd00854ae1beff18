// Labels beside the links to resources, whose own names are often only numbers.
import {element, urlOf} from "./page.js";
import {localName} from "./terms.js";

const MOST_ASKED = 500;
const PATTERN =
  "?r <http://www.w3.org/2004/02/skos/core#prefLabel>|<http://www.w3.org/2000/01/rdf-schema#label> ?l";
const LANGUAGES = [...navigator.languages.map(tag => tag.split("-")[0]), "", "en"];

// The lower, the better.
function rankOf(label) {
  const place = LANGUAGES.indexOf((label["xml:lang"] ?? "").split("-")[0].toLowerCase());
  return place < 0 ? LANGUAGES.length : place;
}

async function labelsOf(uris) {
  const body = new URLSearchParams({
    query: `SELECT ?r ?l { { ${PATTERN} } UNION { GRAPH ?g { ${PATTERN} } } }`,
    params: JSON.stringify({r: uris.map(uri => ({uri}))})});
  const url = new URL(urlOf("sparql"), location.origin + location.pathname);
  const reply = await fetch(url, {method: "POST", body});
  const rows = reply.ok ? (await reply.json()).results.bindings : [];
  return new Map(rows.sort((a, b) => rankOf(b.l) - rankOf(a.l)).map(({r, l}) => [r.value, l.value]));
}

// For each element in `parent` whose title is a URI. A page does without them, so a failure is not shown.
export async function addLabels(parent) {
  const named = [...parent.querySelectorAll("[title]")];
  const uris = [...new Set(named.map(({title}) => title))].slice(0, MOST_ASKED);
  const labels = uris.length > 0 ? await labelsOf(uris).catch(() => new Map()) : new Map();
  const letters = text => text.replace(/[\s_-]/g, "").toLowerCase();
  for (const each of named) {
    const label = labels.get(each.title);
    if (label && letters(label) !== letters(localName(each.title))) {
      each.after(element("span", {class: "label"}, label.slice(0, 100)));
    }
  }
}
