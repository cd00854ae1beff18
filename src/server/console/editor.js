// The query's editor. Without CodeMirror it is a plain text area.
import {localName, prefixedName, prefixes} from "./terms.js";

const {CodeMirror} = window;
const KEYWORDS = {
  sparql: "SELECT DISTINCT WHERE FILTER OPTIONAL UNION MINUS GRAPH SERVICE VALUES BIND GROUP ORDER HAVING " +
    "LIMIT OFFSET CONSTRUCT DESCRIBE ASK INSERT DELETE PREFIX EXISTS",
  rql: "select distinct from optional where group order by having limit offset and or not in like matches " +
    "exists forall union minus intersect using namespace insert delete replace",
  rdql: "SELECT FROM WHERE AND USING FOR",
};
const MOST_HINTS = 100;

if (CodeMirror) {
  CodeMirror.defineSimpleMode("rql", {start: [
    {regex: /"(?:[^\\"]|\\.)*"?|'(?:[^\\']|\\.)*'?/, token: "string"},
    {regex: /<[^\s<>]*[:/][^\s<>]*>|&[^\s,{}]+/, token: "atom"},
    {regex: new RegExp(`(?:${KEYWORDS.rql.replace(/ /g, "|")})\\b(?!:)`, "i"), token: "keyword"},
    {regex: /[$@?]+\w+|[A-Z]\b/, token: "variable-2"},
    {regex: /\d[\d.]*/, token: "number"},
    {regex: /\w[\w:]*/, token: "atom"},
  ]});
}

function namesIn(schema, language) {
  const uris = [...schema.classes, ...schema.properties].map(entry => entry.uri);
  return [
    ...(language === "rql" ? uris.map(localName) : []), ...uris.map(uri => prefixedName(uri) || `<${uri}>`),
    ...Object.keys(prefixes).map(prefix => prefix + ":"), ...KEYWORDS[language].split(" "),
  ];
}

export class Editor {
  constructor(area, run) {
    this.area = area;
    this.names = [];
    area.addEventListener("keydown", event => event.ctrlKey && event.key === "Enter" && run());
    if (!CodeMirror) return;
    const complete = () => this.mirror.showHint({hint: () => this.hints(), completeSingle: false});
    // Tab leaves the editor, as it does any other field.
    const extraKeys = {
      "Ctrl-Enter": run, "Cmd-Enter": run, "Ctrl-Space": complete, "Tab": false, "Shift-Tab": false,
    };
    const options = {lineNumbers: true, lineWrapping: true, screenReaderLabel: "Query", extraKeys};
    this.mirror = CodeMirror.fromTextArea(area, options);
    this.mirror.on("inputRead", (_, change) => change.text[0] === ":" && complete());
    this.mirror.on("change", () => {
      this.mirror.getAllMarks().forEach(mark => mark.clear());
      area.dispatchEvent(new Event("input"));
    });
  }

  get text() {
    return this.mirror ? this.mirror.getValue() : this.area.value;
  }

  show(text, language, schema) {
    this.names = [...new Set(namesIn(schema, language))];
    if (!this.mirror) {
      this.area.value = text;
      return;
    }
    if (text !== this.text) this.mirror.setValue(text);
    this.mirror.setOption("mode", language === "rql" ? "rql" : "sparql");
    this.mirror.refresh();
  }

  hints() {
    const to = this.mirror.getCursor();
    const [word] = this.mirror.getLine(to.line).slice(0, to.ch).match(/[\w:-]*$/);
    const starts = name => name.toLowerCase().startsWith(word.toLowerCase());
    const fits = name => starts(name) || starts(localName(name));
    return {list: this.names.filter(fits).slice(0, MOST_HINTS), from: {...to, ch: to.ch - word.length}, to};
  }

  // The server counts characters from 1.
  markFault(position) {
    const index = [...this.text].slice(0, position - 1).join("").length;
    const [word] = this.text.slice(index).match(/^[\w:?$@-]+|^.?/);
    (this.mirror || this.area).focus();
    if (!this.mirror) return this.area.setSelectionRange(index, index + word.length);
    const at = offset => this.mirror.posFromIndex(offset);
    this.mirror.markText(at(word ? index : index - 1), at(index + word.length), {className: "fault"});
    return this.mirror.setCursor(at(index));
  }
}
