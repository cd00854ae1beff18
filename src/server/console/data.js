// The page that uploads, exports and validates.
import {byId, element, getJson, reporting, showMessages, table, urlOf} from "./page.js";

const ENDINGS = {turtle: "ttl", trig: "trig", ntriples: "nt", nquads: "nq", rdfxml: "rdf", jsonld: "jsonld"};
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

byId("validate").addEventListener("click", reporting(async () => {
  byId("verdict").textContent = "Checking…";
  byId("violations").replaceChildren();
  const found = await getJson(urlOf("violations")).finally(() => { byId("verdict").textContent = ""; });
  byId("verdict").textContent = found.length > 0 ? `${found.length} found.` : "Nothing is wrong.";
  if (found.length === 0) return;
  byId("violations").append(table(["Severity", "Rule", "Message"],
    found.map(({severity, rule, message}) => [severity, rule, message])));
}));

export function showData(_state, schema, onChange) {
  const store = byId("store").value;
  onUpload = onChange;
  byId("target").value = store || "rdf";
  byId("graphs").replaceChildren(...schema.graphs.map(value => element("option", {value})));
  byId("exports").replaceChildren(...Object.entries(ENDINGS).map(([format, ending]) =>
    element("a", {href: urlOf("data", {format}), download: `${store}.${ending}`}, format)));
}
