// RDF terms, as N-Triples and TSV write them, and how they are shown.
import {element, linkTo} from "./page.js";

const STANDARD = {
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#", rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  owl: "http://www.w3.org/2002/07/owl#", xsd: "http://www.w3.org/2001/XMLSchema#",
};
const ESCAPES = {t: "\t", b: "\b", n: "\n", r: "\r", f: "\f"};

export let prefixes = STANDARD;

export function setPrefixes(own) {
  prefixes = {...STANDARD, ...own};
}

export const localName = uri => uri.replace(/^.*[#/:](?=.)/, "");

// Undefined unless a prefix fits.
export function prefixedName(uri) {
  const fits = ([, space]) => uri.startsWith(space) && /^(\w[\w-]*)?$/.test(uri.slice(space.length));
  const found = Object.entries(prefixes).find(fits);
  return found && `${found[0]}:${uri.slice(found[1].length)}`;
}

const unescaped = text => text.replace(/\\(u[0-9A-F]{4}|U[0-9A-F]{8}|.)/g, (_, code) =>
  code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPES[code] || code);

// It leads to the console's own page on the resource, whatever the URI is.
export function resourceLink(uri, text = prefixedName(uri) || uri) {
  return element("a", {href: linkTo({page: "resource", uri}), title: uri}, text);
}

export function termNode(text) {
  if (text.startsWith("<")) return resourceLink(unescaped(text.slice(1, -1)));
  if (text.startsWith("_:")) return resourceLink(text);
  if (!text.startsWith('"')) return text;
  const end = text.lastIndexOf('"');
  const suffix = text.slice(end + 1);
  const tag = suffix.startsWith("^^") ? localName(suffix.slice(3, -1)) : suffix;
  return element("span", {}, unescaped(text.slice(1, end)), tag && element("span", {class: "tag"}, tag));
}
