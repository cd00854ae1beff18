// The tree of classes, and a picture of those around one.
import {addLabels} from "./labels.js";
import {byId, element, linkTo} from "./page.js";
import {localName, resourceLink} from "./terms.js";

const MOST_DRAWN = 40;
const MOST_PROPERTIES = 8;
const [WIDTH, LINE, GAP_ACROSS, GAP_DOWN] = [200, 17, 50, 12];

// OWL's classes without a name stand between those that have one.
function withNamedParents({classes, anonymous}) {
  return classes.map(cls => {
    const above = new Set(cls.parents);
    for (const parent of above) anonymous?.[parent]?.forEach(each => above.add(each));
    return {...cls, parents: [...above].filter(parent => parent !== cls.uri)};
  });
}

// A class whose parents are unknown here is at the top, and so is one class of a cycle.
function hierarchyOf(classes) {
  const children = new Map(classes.map(({uri}) => [uri, []]));
  const known = cls => cls.parents.filter(parent => children.has(parent));
  for (const cls of classes) known(cls).forEach(parent => children.get(parent).push(cls));
  const tops = [];
  const reached = new Set();
  for (const cls of [...classes.filter(each => known(each).length === 0), ...classes]) {
    if (reached.has(cls)) continue;
    tops.push(cls);
    const below = new Set([cls]);
    for (const each of below) children.get(each.uri).forEach(child => below.add(child));
    below.forEach(each => reached.add(each));
  }
  return {tops, children};
}

function branch(classes, children, isOpen) {
  const list = element("ul", {}, ...classes.map(({uri, count}) => {
    const label = [element("a", {href: linkTo({page: "schema", uri}), title: uri}, localName(uri)), " ",
      element("span", {class: "count"}, count?.toLocaleString("en") ?? "")];
    if (children.get(uri).length === 0) return element("li", {class: "leaf"}, ...label);
    const details = element("details", isOpen ? {open: ""} : {}, element("summary", {}, ...label));
    details.addEventListener("toggle", () => details.append(branch(children.get(uri), children, false)),
      {once: true});
    return element("li", {}, details);
  }));
  addLabels(list);
  return list;
}

// Places each class once, to the right of a parent, and gives its box.
function layOut(tops, children, properties) {
  const drawn = new Set(tops.slice(0, MOST_DRAWN));
  for (const cls of drawn) children.get(cls.uri).forEach(each => drawn.size < MOST_DRAWN && drawn.add(each));
  const boxes = new Map();
  const place = (cls, depth, y) => {
    if (!drawn.has(cls) || boxes.has(cls.uri)) return y;
    const own = properties.filter(({domains}) => domains.includes(cls.uri));
    const lines = own.slice(0, MOST_PROPERTIES).map(({uri, ranges}) =>
      localName(uri) + (ranges.length > 0 ? " → " + ranges.map(localName).join(", ") : ""));
    if (own.length > MOST_PROPERTIES) lines.push(`and ${own.length - MOST_PROPERTIES} more`);
    const box = {cls, lines, x: 2 + depth * (WIDTH + GAP_ACROSS), y, height: (lines.length + 1.6) * LINE};
    boxes.set(cls.uri, box);
    const below = children.get(cls.uri).reduce((top, child) => place(child, depth + 1, top), y);
    return Math.max(below, y + box.height + GAP_DOWN);
  };
  tops.reduce((y, cls) => place(cls, 0, y), 2);
  return boxes;
}

function picture(boxes, chosen) {
  const all = [...boxes.values()];
  const short = text => text.length > 26 ? text.slice(0, 25) + "…" : text;
  const links = all.flatMap(box => box.cls.parents.filter(parent => boxes.has(parent)).map(uri => {
    const [x, y] = [boxes.get(uri).x + WIDTH, boxes.get(uri).y + LINE];
    const d = `M${box.x} ${box.y + LINE}H${x + GAP_ACROSS / 2}V${y}H${x + 9}v-5l-9 5l9 5v-5`;
    return element("svg:path", {d});
  }));
  const shapes = all.map(({cls: {uri}, lines, x, y, height}) => element("svg:a",
    {href: linkTo({page: "resource", uri}), class: uri === chosen ? "chosen" : ""},
    element("svg:title", {}, uri), element("svg:rect", {x, y, height, width: WIDTH, rx: 4}),
    ...[localName(uri), ...lines].map((line, i) =>
      element("svg:text", {x: x + 8, y: y + (i + 1.1) * LINE, class: i === 0 ? "name" : ""}, short(line)))));
  const width = Math.max(0, ...all.map(box => box.x + WIDTH + 2));
  const height = Math.max(0, ...all.map(box => box.y + box.height + 2));
  return element("svg:svg", {width, height, "aria-label": "Classes and their properties"},
    ...links, ...shapes);
}

let schemaOfTree = null;

export function showSchema({uri}, schema) {
  const classes = withNamedParents(schema);
  const {tops, children} = hierarchyOf(classes);
  if (schemaOfTree !== schema) {
    byId("tree").replaceChildren(
      tops.length > 0 ? branch(tops, children, tops.length < 10) : "There are none.");
  }
  schemaOfTree = schema;
  const chosen = classes.find(cls => cls.uri === uri);
  if (!chosen) return byId("picture").replaceChildren(picture(layOut(tops, children, schema.properties)));
  const parents = classes.filter(cls => chosen.parents.includes(cls.uri));
  const around = new Map([...children, ...parents.map(parent => [parent.uri, [chosen]])]);
  return byId("picture").replaceChildren(element("p", {}, resourceLink(uri, `Browse ${localName(uri)}`)),
    picture(layOut([...parents, chosen], around, schema.properties), uri));
}
