// The page about one resource.
import {addLabels} from "./labels.js";
import {byId, element, getJson, table, urlOf} from "./page.js";
import {termNode} from "./terms.js";

const MOST_SHOWN = 1000;

function statements(title, headings, rows) {
  if (rows.length === 0) return [];
  return [element("h2", {}, rows.length < MOST_SHOWN ? title : `${title}: the first ${MOST_SHOWN}`),
    table(headings, rows.map(row => row.map(termNode)))];
}

export async function showResource({uri}) {
  const page = byId("page-resource");
  const heading = element("h2", {tabindex: -1}, element("span", {title: uri}, uri));
  page.replaceChildren(heading);
  heading.focus();
  // Any other scheme might run a script.
  if (/^https?:\/\//i.test(uri)) page.append(element("a", {href: uri, rel: "noreferrer"}, "Open on the web"));
  const {from, to} = await getJson(urlOf("resource", {uri}));
  if (!heading.isConnected) return;
  page.append(...statements("Statements about it", ["Property", "Value"], from),
    ...statements("Statements that mention it", ["Subject", "Property"], to));
  if (from.length + to.length === 0) page.append(element("p", {}, "The store says nothing about it."));
  page.append(element("p", {}, element("small", {}, "Inferred statements are not shown here.")));
  await addLabels(page);
}
