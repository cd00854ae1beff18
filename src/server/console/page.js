// What all pages share: their elements, their addresses, and their requests.

export const byId = id => document.getElementById(id);

// Strings become text, and never markup.
export function element(name, attributes, ...children) {
  const [tag, space] = name.startsWith("svg:") ? [name.slice(4), "http://www.w3.org/2000/svg"]
    : [name, "http://www.w3.org/1999/xhtml"];
  const made = document.createElementNS(space, tag);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

export function table(headings, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map(cell => element(tag, {}, cell)));
  return element("div", {class: "wide", tabindex: 0}, element("table", {},
    element("thead", {}, row("th", headings)), element("tbody", {}, ...rows.map(cells => row("td", cells)))));
}

// The address holds the state, so that any of it can be shared.
export const state = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
export const linkTo = changes => "#" + new URLSearchParams({store: byId("store").value, ...changes});

export function urlOf(service, parameters = {}, store = byId("store").value) {
  const query = new URLSearchParams(parameters).toString();
  return `${encodeURIComponent(store)}/${service}${query && "?" + query}`;
}

export function showMessages(error, warnings) {
  byId("error").textContent = error;
  byId("error").hidden = !error;
  byId("warnings").replaceChildren(...(warnings ? warnings.split(", ") : [])
    .map(warning => element("li", {}, decodeURIComponent(warning))));
}

// Rejects with the server's message, and the position in the query if there is one.
export async function request(url, options) {
  // An address with credentials in it cannot be the base of a request.
  const response = await fetch(new URL(url, location.origin + location.pathname), options);
  if (response.ok) {
    showMessages("", response.headers.get("Rqlstore-Warning"));
    return response;
  }
  const position = Number(response.headers.get("Rqlstore-Position"));
  throw Object.assign(new Error(await response.text()), {position});
}

export const getJson = async url => (await request(url)).json();

// For a handler of events, whose failure is to be shown.
export const reporting = action => async (...parameters) => {
  try {
    await action(...parameters);
  } catch (error) {
    if (error.name !== "AbortError") showMessages(error.message);
  }
};
