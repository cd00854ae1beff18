// The page that uploads, exports and validates.
import {byId, element, getJson, reporting, request, showMessages, table, urlOf} from "./page.js";
import {localName, termNode} from "./terms.js";

const ENDINGS = {turtle: "ttl", trig: "trig", ntriples: "nt", nquads: "nq", rdfxml: "rdf", jsonld: "jsonld"};
const MOST_SHOWN = 1000;
let onUpload = null;

// Only XMLHttpRequest tells how far an upload has got.
const send = (method, url, file) => new Promise((resolve, reject) => {
  const upload = new XMLHttpRequest();
  upload.open(method, url);
  // The content tells the format better than a browser's guess.
  upload.setRequestHeader("Content-Type", "application/octet-stream");
  upload.upload.addEventListener("progress", ({loaded, total}) => {
    byId("progress").value = loaded / total;
    byId("uploaded").textContent = loaded < total ? "Sending…" : "Loading…";
  });
  upload.addEventListener("load", () => upload.status < 300 ? resolve(upload)
    : reject(new Error(upload.responseText)));
  upload.addEventListener("error", () => reject(new Error("The upload was broken off.")));
  upload.send(file);
});

byId("upload").addEventListener("submit", reporting(async event => {
  event.preventDefault();
  const [store, graph] = [byId("target").value, byId("graph").value];
  if (byId("file").files[0].size === 0) throw new Error("The file is empty.");
  const url = urlOf("data", graph ? {graph} : {default: ""}, store);
  Object.assign(byId("progress"), {value: 0, hidden: false});
  try {
    const upload = await send(byId("replace").checked ? "PUT" : "POST", url, byId("file").files[0]);
    const {added, removed} = JSON.parse(upload.responseText);
    await onUpload(store);
    byId("uploaded").textContent = `Added ${added} and removed ${removed} triples.`;
    showMessages("", upload.getResponseHeader("Rqlstore-Warning"));
  } catch (error) {
    byId("uploaded").textContent = "Nothing was stored.";
    throw error;
  } finally {
    byId("progress").hidden = true;
  }
}));

async function check(find, headings, cellsOf) {
  byId("verdict").textContent = "Checking…";
  byId("violations").replaceChildren();
  const found = await find().finally(() => { byId("verdict").textContent = ""; });
  const count = found.length === MOST_SHOWN ? `The first ${MOST_SHOWN} are shown.` : `${found.length} found.`;
  byId("verdict").textContent = found.length > 0 ? count : "Nothing is wrong.";
  if (found.length > 0) byId("violations").append(table(headings, found.map(cellsOf)));
}

byId("validate").addEventListener("click", reporting(() => check(() => getJson(urlOf("violations")),
  ["Severity", "Rule", "Message"], ({severity, rule, message}) => [severity, rule, message])));

async function findResults() {
  const [file, shapes] = [byId("shapes-file").files[0], byId("shapes-graph").value];
  if (!file && !shapes) throw new Error("Choose a file of shapes, or name a graph that has them.");
  const posted = {method: "POST", headers: {"Content-Type": "application/octet-stream"}, body: file};
  const url = urlOf("shacl", file ? {format: "rows"} : {format: "rows", shapes});
  const reply = await request(url, file && posted);
  showMessages("", reply.headers.get("Rqlstore-Warning"));
  return reply.json();
}

byId("shapes").addEventListener("submit", reporting(event => {
  event.preventDefault();
  return check(findResults, ["Severity", "Focus node", "Value", "Constraint", "Message"],
    ({severity, focus, value, component, message}) => [localName(severity), termNode(focus),
      termNode(value ?? ""), localName(component).replace(/ConstraintComponent$/, ""), message]);
}));

export function showData(_state, schema, onChange) {
  const store = byId("store").value;
  onUpload = onChange;
  byId("verdict").textContent = "";
  byId("violations").replaceChildren();
  byId("target").value = store || "rdf";
  byId("graphs").replaceChildren(...schema.graphs.map(value => element("option", {value})));
  byId("exports").replaceChildren(...Object.entries(ENDINGS).map(([format, ending]) =>
    element("a", {href: urlOf("data", {format}), download: `${store}.${ending}`}, format)));
}
