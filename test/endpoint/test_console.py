"""The console, in headless Chromium. Screenshots go to the folder RQLSTORE_SCREENSHOTS, if that is set."""

import os
import urllib.parse
import urllib.request

import pytest
from endpoints import until
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

WORKS = """SELECT ?artist ?name ?work ?year
WHERE {
  ?artist art:last_name ?name ; art:creates ?work .
  OPTIONAL { ?work art:year ?year }
}
ORDER BY ?name ?work"""


class Console:
    def __init__(self, browser, url):
        self.browser, self.url = browser, url

    def open(self, width=1000, **state):
        self.browser.set_window_size(width, 700)
        self.browser.get("about:blank")
        self.browser.get(f"{self.url}/#{urllib.parse.urlencode(state)}")

    def find(self, selector):
        until(lambda: any(it.is_displayed() for it in self.browser.find_elements("css selector", selector)))
        return next(it for it in self.browser.find_elements("css selector", selector) if it.is_displayed())

    def shows(self, selector, text):
        script = "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent).join()"
        until(lambda: text in self.browser.execute_script(script, selector))

    def press(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def photograph(self, name):
        if folder := os.environ.get("RQLSTORE_SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{name}.png")


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    # No name resolves, so that neither the page nor the browser can reach the internet.
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "no-proxy-server",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as driver:
        yield driver


@pytest.fixture
def console(browser, museum):
    yield Console(browser, museum.url)
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def test_query_browse_and_plan(console):
    console.open(query=WORKS)
    console.shows("#results td", "Picasso")
    console.shows(".cm-keyword", "OPTIONAL")
    console.photograph("console")
    with urllib.request.urlopen(console.find("#downloads a").get_attribute("href")) as download:
        assert download.readline() == b"artist,name,work,year\r\n"
    console.find("#results a[title$=picasso]").click()
    console.shows("#page-resource td", "Picasso")
    console.photograph("resource")
    console.browser.back()
    console.find("#explain").click()
    console.shows("#results pre", "Scan")
    console.photograph("plan")


def test_by_keyboard(console):
    console.open(language="rql", query="Absent")
    console.shows(".fault", "Absent")
    console.shows("#error", "Absent")
    console.photograph("error")
    console.press(Keys.CONTROL, "a")
    console.press("Sculpto")
    console.press(Keys.CONTROL, " ")
    console.shows(".CodeMirror-hint", "Sculptor")
    console.press(Keys.ENTER)
    console.press(Keys.CONTROL, Keys.ENTER)
    console.shows("#results td", "rodin")
    assert console.find("#share").get_attribute("href").endswith("#store=rdf&language=rql&query=Sculptor")
    console.press(Keys.TAB)
    assert console.browser.switch_to.active_element.get_attribute("id") == "language"


def test_pages_in_a_narrow_window(console):
    numbers = " ".join(map(str, range(60)))
    console.open(400,
                 query=f"SELECT * {{ VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} }} ORDER BY ?a ?b")
    console.shows("#status", "Rows 1 to 50 of more than 2000")
    console.browser.execute_script("for (let i = 0; i < 40; ++i) document.getElementById('next').click()")
    console.shows("#status", "Rows 2001 to 2050 of 3600")
    assert console.find("#results tbody tr").text == "33 20"
    for page in "query", "schema", "data":
        console.open(400, page=page, query=WORKS)
        console.find({"query": "#results td", "schema": "#picture rect", "data": "#exports a"}[page])
        assert console.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
        console.photograph(f"narrow-{page}")


def test_text_stays_text(db, console):
    markup = "<img src=x onerror=alert(1)>"
    db.execute("SELECT rdf_add('javascript:alert(1)', 'a:p', rdf_literal(%s))", [markup])
    console.open(query="SELECT * { ?s <a:p> ?o }")
    console.shows("#results td", markup)
    console.find("#results a").click()
    console.shows("#page-resource td", markup)
    assert console.browser.find_elements("css selector", "img, a[href^=javascript]") == []


def test_a_link_does_not_update(db, console):
    db.execute("SELECT rdf_grant('guest', 'write')")
    console.open(query="INSERT DATA { <a:s> <a:p> 1 }")
    console.shows(".CodeMirror", "INSERT")
    console.find("#run").click()
    console.shows("#status", "Added 1 and")


def test_schema_and_data(db, console, tmp_path):
    db.execute("SELECT rdf_grant('guest', 'write')")
    console.open(page="schema")
    console.shows("#tree", f"Artist {db.execute('SELECT count(*) FROM rql($$Artist$$)').fetchone()[0]}")
    console.shows("#picture text", "creates → Artifact")
    console.photograph("schema")
    console.find("nav a[data-page=data]").click()
    for text, outcome in ("<a:s> oops",
                          "Nothing was stored"), ('<a:s> <http://example.org/schema#year> "x" .',
                                                  "Added 1 and"):
        (tmp_path / "data.ttl").write_text(text)
        console.find("#file").send_keys(str(tmp_path / "data.ttl"))
        console.find("#upload button").click()
        console.shows("#uploaded", outcome)
    console.find("#validate").click()
    console.shows("#violations", "a:s")
    console.photograph("data")
    with urllib.request.urlopen(console.find("#exports a").get_attribute("href")) as download:
        assert b"<a:s>" in download.read()


def test_shapes(console, tmp_path):
    (tmp_path / "shapes.ttl").write_text("""@prefix sh: <http://www.w3.org/ns/shacl#> .
        <a:S> sh:targetNode <a:n> ; sh:class <a:C> ; sh:message "<b>no C</b>" .""")
    console.open(page="data")
    console.find("#shapes-file").send_keys(str(tmp_path / "shapes.ttl"))
    console.find("#shapes button").click()
    console.shows("#violations td", "<b>no C</b>")
    console.shows("#verdict", "1 found.")


def test_an_ontology_shows_its_labels_and_its_defined_classes(console, db):
    db.execute("""SELECT rdf_set_inference('owl-rl'), rdf_load_text('@prefix : <http://e/> .
        :C1 a owl:Class ; rdfs:label "<pizza>"@en, "Pizzen"@de ; rdfs:seeAlso :C2 .
        :C2 rdfs:label "cheesy" ; owl:equivalentClass [ owl:intersectionOf (:C1 :C3) ] .')""")
    console.open(page="schema")
    console.shows("#tree > ul > li > details > summary .label", "<pizza>")
    console.shows("#tree details li .label", "cheesy")
    console.open(page="resource", uri="http://e/C1")
    console.shows("h2 .label", "<pizza>")
    console.shows("td .label", "cheesy")


@pytest.mark.parametrize("query, advice", [("SELECT * FROM sparql('ASK {}')", "without the SQL"),
                                           ("select X from Painter{X}", "looks like RQL")])
def test_a_query_in_the_wrong_language_gets_advice(console, query, advice):
    console.open(language="sparql", query=query)
    console.shows("#error", advice)
