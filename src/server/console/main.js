// Shows the page that the address names.
import {showData} from "./data.js";
import {byId, element, getJson, linkTo, reporting, showMessages, state, urlOf} from "./page.js";
import {showQuery} from "./query.js";
import {showResource} from "./resource.js";
import {showSchema} from "./schema.js";
import {setPrefixes} from "./terms.js";

const PAGES = {query: showQuery, resource: showResource, schema: showSchema, data: showData};
const NO_SCHEMA = {prefixes: {}, classes: [], properties: [], graphs: []};
let schema = null;

async function openStore(wanted = byId("store").value) {
  const {user, stores} = await getJson("stores");
  byId("user").textContent = user;
  byId("store").replaceChildren(...stores.map(name => element("option", {value: name}, name)));
  byId("store").value = [wanted, "rdf", ...stores].find(name => stores.includes(name));
  schema = NO_SCHEMA;
  if (stores.length > 0) schema = await getJson(urlOf("schema"));
  setPrefixes(schema.prefixes);
  for (const link of document.querySelectorAll("nav a")) link.href = linkTo({page: link.dataset.page});
}

const show = reporting(async () => {
  const wanted = state();
  showMessages("");
  const isElsewhere = () => wanted.store && wanted.store !== byId("store").value;
  if (!schema || isElsewhere()) await reporting(openStore)(wanted.store);
  if (!schema) return;
  // A query must not run on another store than its link meant.
  if (isElsewhere()) {
    showMessages(`There is no store "${wanted.store}" that you may read.`);
    delete wanted.query;
    history.replaceState(null, "", linkTo({page: wanted.page || "query"}));
  }
  const page = Object.keys(PAGES).find(name => name === wanted.page) ||
    (byId("store").value ? "query" : "data");
  for (const name of Object.keys(PAGES)) byId(`page-${name}`).hidden = name !== page;
  for (const link of document.querySelectorAll("nav a")) {
    link.removeAttribute("aria-current");
    if (link.dataset.page === page) link.setAttribute("aria-current", "page");
  }
  await PAGES[page](wanted, schema, async store => {
    await openStore(store);
    if (page === "data") showData(wanted, schema, openStore);
  });
});

byId("store").addEventListener("change", () => {
  schema = null;
  location.hash = linkTo({page: state().page === "resource" ? "query" : state().page || "query"});
});
window.addEventListener("hashchange", show);
show();
