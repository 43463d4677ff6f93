import threading
from html.parser import HTMLParser
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from browsing import PATIENCE_MS

HOSTILE = "\"><script>alert(1)</script> 少子化 & <b>'"
PERIOD = """Math.min(...document.querySelector('#tfr .plot').data
    .find((line) => /^Yearly/.test(line.name)).y.filter(Boolean))"""
REFUSE_STORAGE = """
    const refuse = () => { throw new DOMException("Access is denied", "SecurityError"); };
    for (const name of ["localStorage", "sessionStorage", "indexedDB"])
        Object.defineProperty(window, name, { get: refuse });
    Object.defineProperty(Document.prototype, "cookie", { get: () => "", set() {} });"""


def tags_of(html):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.feed(html)
    return tags


def offered(visit):
    """The HTML, and the caution under it."""
    visit.page.get_by_role("button", name="Link or embed").click()
    found = visit.page.get_by_label("The embed’s HTML").input_value(), visit.text("#sharing .warning")
    visit.page.get_by_role("button", name="Close").click()
    return found


@pytest.fixture
def publish():
    """Serves a page from localhost, which to a browser is another site than 127.0.0.1."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=windows-1252")
            self.end_headers()
            self.wfile.write(host.page.encode("ascii"))

    def serve(html):
        host.page = f"<!DOCTYPE html><body style='margin: 0'>{html}"
        return f"http://localhost:{host.server_port}/"

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as host:
        threading.Thread(target=host.serve_forever, args=(0.05,)).start()
        yield serve
        host.shutdown()


@pytest.mark.parametrize(
    ("sandbox", "width", "seed"),
    [("", 1100, 71), ('sandbox="allow-scripts allow-popups allow-popups-to-escape-sandbox"', 360, 72)],
    ids=["cross-site and wide", "sandboxed and narrow"],
)
def test_in_another_sites_page_it_follows_its_sliders_and_is_refined(
    visit, chromium, publish, sandbox, width, seed
):
    html, _ = offered(visit.open(f"/?over=3&seed={seed}&more=1").type("name", HOSTILE))
    on_explore, faults = visit.page.evaluate(PERIOD), []
    with chromium.new_context(viewport={"width": width, "height": 720}) as context:
        context.set_default_timeout(PATIENCE_MS)
        if not sandbox:  # which refuses them itself
            context.add_init_script(REFUSE_STORAGE)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(publish(html.replace("<iframe", f"<iframe {sandbox}")))
        frame = page.wait_for_selector("iframe").content_frame()

        def refined(test):
            frame.wait_for_function(
                "document.querySelector('#tfr .plot')?.data && document.body.dataset.state === 'settled'"
                f" && document.querySelector('.chart-note').innerText.includes('100,000 women') && {PERIOD} {test}"
            )

        refined(f"=== {on_explore}")
        assert frame.evaluate("() => { try { localStorage } catch (e) { return e.name } }") == "SecurityError"
        assert page.locator("iframe").get_attribute("title") == frame.inner_text("h1 bdi") == HOSTILE
        assert "Kono et al." in frame.inner_text(".source")
        assert frame.locator("header, footer, details").count() == 0
        size = frame.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
        assert size == [width, 700]

        frame.get_by_role("slider", name="Age at marriage").press("End")
        refined("< 1.2")
        onward = urlsplit(frame.get_by_role("link", name="Open in fertsim").get_attribute("href"))
        assert (onward.path, parse_qs(onward.query)["to.age_at_marriage"]) == ("/", ["38"])
        frame.get_by_role("button", name="Reset").click()
        refined(f"=== {on_explore}")
        assert (context.cookies(), faults) == ([], [])


def test_the_html_has_the_public_address_or_says_who_can_reach_it(visit):
    html, caution = offered(visit.open("/?women=4000&tempo=1&heat=1"))
    [(tag, attributes)] = tags_of(html)
    address = urlsplit(attributes["src"])
    assert (tag, f"http://{address.netloc}", address.path) == ("iframe", visit.address, "/embed")
    settings = parse_qs(address.query)
    assert (settings["v"], settings["women"], settings["tempo"]) == (["1"], ["4000"], ["1"])
    assert "heat" not in settings and caution.startswith("Only this computer can reach 127.0.0.1")
    for shared, said in {
        "https://uni.test/": "",
        "http://uni.test/": "This address is not https",
        "http://192.168.1.20:8050/": "Only this network can reach 192.168.1.20",
    }.items():
        visit.page.evaluate("(shared) => (sharing.dataset.address = shared)", shared)
        html, caution = offered(visit)
        assert tags_of(html)[0][1]["src"].startswith(f"{shared}embed?v=1&")
        assert caution.startswith(said) and bool(caution) == bool(said)
